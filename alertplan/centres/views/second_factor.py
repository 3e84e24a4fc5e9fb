import base64

import segno
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from alertplan.centres import second_factor
from alertplan.centres.forms import CodeForm
from alertplan.centres.models import Person
from alertplan.centres.views.access import signed_in
from alertplan.shell.forms import refusals_on, submitted


@never_cache
@login_not_required
def ask_for_code(request: HttpRequest) -> HttpResponse:
    """The second step of signing in."""
    target = request.GET.get("next", "")
    if not url_has_allowed_host_and_scheme(target, allowed_hosts=request.get_host()):
        target = "/"
    if not second_factor.is_owed(request):
        return redirect(target if target.startswith("/") else "/")
    person, form = signed_in(request), CodeForm(submitted(request))
    if form.is_valid():
        with refusals_on(form):
            second_factor.check(person, form.cleaned_data["code"])
            second_factor.remember(request, person)
            return redirect(request.get_full_path())
    return render(request, "centres/second_step.html", {"form": form})


@never_cache
def manage(request: HttpRequest) -> HttpResponse:
    person, form = signed_in(request), CodeForm(submitted(request))
    return (_switch_off if person.second_factor_since else _switch_on)(request, person, form)


def _switch_on(request: HttpRequest, person: Person, form: CodeForm) -> HttpResponse:
    if form.is_valid():
        with refusals_on(form):
            codes = second_factor.switch_on(person, form.cleaned_data["code"], now=timezone.now())
            second_factor.remember(request, person)
            return render(request, "centres/recovery_codes.html", {"codes": codes})
    device = second_factor.pending_device(person)
    context = {
        "form": form,
        "picture": segno.make(device.config_url).svg_data_uri(scale=4, light="white"),
        "key": base64.b32encode(device.bin_key).decode(),
    }
    return render(request, "centres/second_factor.html", context)


def _switch_off(request: HttpRequest, person: Person, form: CodeForm) -> HttpResponse:
    if form.is_valid():
        with refusals_on(form):
            second_factor.check(person, form.cleaned_data["code"])
            second_factor.switch_off(person, by=person)
            messages.success(request, _("Your password alone now signs you in."))
            return redirect("second_factor")
    context = {"form": form, "codes_left": second_factor.recovery_codes_left(person)}
    return render(request, "centres/second_factor.html", context)

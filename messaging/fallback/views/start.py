"""The fallback page: the kit, and the ways to begin entering a message."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from alertplan.centres import permissions
from alertplan.centres.views.access import signed_in
from alertplan.shell.forms import refusals_as_messages, refusals_on, submitted
from messaging import access
from messaging.fallback import codes, papers
from messaging.fallback.forms import UploadForm
from messaging.fallback.kit import packing
from messaging.fallback.kit.contents import Contents


@never_cache
def overview(request: HttpRequest) -> HttpResponse:
    person, now = signed_in(request), timezone.now()
    centre = packing.owner(person)
    form = UploadForm(submitted(request), request.FILES or None)
    if form.is_valid():
        with refusals_on(form):
            paper = papers.begin_with_file(form.cleaned_data["file"], by=person, now=now)
            return redirect("paper-recipients", paper.pk)
    context = Contents(centre, now).context | {
        "form": form,
        "mailed_at": codes.kit_of(centre).mailed_at,
        "unfinished": papers.unfinished(person),
        "may_renew": permissions.may_manage(person, centre),
    }
    return render(request, "fallback/overview.html", context)


@require_safe
def kit(request: HttpRequest) -> HttpResponseBase:
    return packing.download(by=signed_in(request), now=timezone.now())


@require_POST
def renew_code(request: HttpRequest) -> HttpResponse:
    codes.renew(by=signed_in(request))
    messages.success(request, _("The old code no longer works. Download the kit again."))
    return redirect("fallback")


@require_POST
def type_in(request: HttpRequest) -> HttpResponse:
    return redirect(papers.begin(by=signed_in(request), now=timezone.now()))


@require_POST
def from_mail(request: HttpRequest, pk: int) -> HttpResponse:
    person = signed_in(request)
    arrival = access.arrival(person, pk)
    with refusals_as_messages(request):
        paper = papers.begin_with_mail(arrival, by=person, now=timezone.now())
        return redirect("paper-recipients", paper.pk)
    return redirect(arrival)

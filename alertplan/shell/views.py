from http import HTTPStatus

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import render
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from alertplan import languages
from alertplan.background import hold


@never_cache
@require_safe
def pulse(request: HttpRequest) -> HttpResponse:
    """Polled by every page, which so learns of a stopped worker, server or sign-in."""
    state = hold.state_of_sending()
    # Swapping in the same banner would make a screen reader announce it again.
    if request.GET.get("worker") == state:
        return HttpResponse(status=HTTPStatus.NO_CONTENT)
    return render(request, "shell/pulse.html", {"state": state})


@login_not_required
@never_cache
@require_safe
def switch_language(request: HttpRequest) -> HttpResponse:
    """Not Django's view, whose POST needs a CSRF cookie that a link's page must do without."""
    back = request.GET.get("next", "")
    is_ours = url_has_allowed_host_and_scheme(back, request.get_host())
    response = HttpResponseRedirect(back if is_ours else "/")
    languages.choose(response, request.GET.get("language", ""))
    languages.choose_for_forms(response, request.GET.get("form_language", ""))
    return response


@require_safe
def guide(request: HttpRequest) -> HttpResponse:
    return render(request, "shell/guide.html")

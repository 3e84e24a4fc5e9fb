from http import HTTPStatus

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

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

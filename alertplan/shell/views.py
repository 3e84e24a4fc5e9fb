from http import HTTPStatus

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from alertplan.background import heartbeat


@never_cache
@require_safe
def pulse(request: HttpRequest) -> HttpResponse:
    """Polled by every page, which so learns of a stopped worker, server or sign-in."""
    alive = heartbeat.worker_is_alive(timezone.now())
    # Swapping in the same banner would make a screen reader announce it again.
    if request.GET.get("worker") == ("alive" if alive else "stopped"):
        return HttpResponse(status=HTTPStatus.NO_CONTENT)
    return render(request, "shell/pulse.html", {"worker_is_alive": alive})

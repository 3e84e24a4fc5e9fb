from collections.abc import Callable
from http import HTTPStatus
from typing import Any

from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from alertplan.centres import second_factor


class SignInRequiredMiddleware(LoginRequiredMiddleware):
    """Asks for the second factor here, so that no way of signing in gets round it."""

    def process_view(self, request: HttpRequest, view_func: Callable[..., Any], *args: Any) -> Any:
        if getattr(view_func, "login_required", True) and second_factor.is_owed(request):
            return self.handle_no_permission(request, view_func)
        return super().process_view(request, view_func, *args)

    def handle_no_permission(self, request: HttpRequest, view_func: Callable[..., Any]) -> Any:
        # htmx would follow the redirect and paste the sign-in page into a live panel.
        if "HX-Request" in request.headers:
            return HttpResponse(status=HTTPStatus.UNAUTHORIZED)
        if request.user.is_authenticated:
            return redirect_to_login(request.get_full_path(), "second_step")
        return super().handle_no_permission(request, view_func)


def centre_time_zone(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    """Show times on the clock of the signed-in person's centre."""

    def middleware(request: HttpRequest) -> HttpResponse:
        centre = getattr(request.user, "centre", None)
        with timezone.override(centre.zone if centre else None):
            return get_response(request)

    return middleware

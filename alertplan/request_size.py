"""A limit on whole requests. Django's own leaves uploaded files out, so they could fill a disk."""

from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

View = Callable[[HttpRequest], HttpResponse]


def refuse_huge_requests(get_response: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        length = request.headers.get("Content-Length", "")
        if length.isdecimal() and int(length) > settings.REQUEST_MAX_BYTES:
            refusal = _(
                "This is more than %(limit)d MB, so nothing was sent. "
                "Go back and choose smaller files."
            ) % {"limit": settings.REQUEST_MAX_BYTES // settings.MEGABYTE}
            return HttpResponse(refusal, status=413, content_type="text/plain; charset=utf-8")
        return get_response(request)

    return middleware

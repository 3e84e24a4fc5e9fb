"""Requests that are too large. Django's limits leave out files, which could fill a disk."""

from collections.abc import Callable
from http import HTTPStatus

from django.conf import settings
from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext as _
from django.views import defaults

from alertplan import api

View = Callable[[HttpRequest], HttpResponse]


def refuse_huge_requests(get_response: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        length = request.headers.get("Content-Length", "")
        if length.isdecimal() and int(length) > settings.REQUEST_MAX_BYTES:
            refusal = _(
                "This is more than %(limit)d MB, so nothing was sent. "
                "Go back and choose smaller files."
            ) % {"limit": settings.REQUEST_MAX_BYTES // settings.MEGABYTE}
            return _refused(request, refusal, HTTPStatus.REQUEST_ENTITY_TOO_LARGE)
        return get_response(request)

    return middleware


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Names Django's own limits, where one of them is the cause."""
    if not isinstance(exception, RequestDataTooBig | TooManyFieldsSent):
        return defaults.bad_request(request, exception)
    refusal = _(
        "Without its files, a request may have %(size)d MB and %(fields)d fields. "
        "Nothing was changed."
    ) % {
        "size": settings.DATA_UPLOAD_MAX_MEMORY_SIZE // settings.MEGABYTE,
        "fields": settings.DATA_UPLOAD_MAX_NUMBER_FIELDS,
    }
    return _refused(request, refusal, HTTPStatus.BAD_REQUEST)


def _refused(request: HttpRequest, refusal: str, status: HTTPStatus) -> HttpResponse:
    if api.is_asked(request):
        return JsonResponse({"detail": refusal}, status=status)
    return HttpResponse(refusal, status=status, content_type="text/plain; charset=utf-8")

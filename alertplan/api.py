"""How the API reports bad input and refused acts."""

from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views import defaults
from rest_framework import exceptions, serializers
from rest_framework.response import Response
from rest_framework.views import exception_handler

_DETAIL = {"type": "object", "properties": {"detail": {"type": "string"}}, "required": ["detail"]}
_ERRORS = {
    "400": ("Bad input or a refused act, by key. Nothing was stored.", {"type": "object"}),
    "401": ("No token, or a revoked one.", _DETAIL),
    "403": ("The token's owner may not do this.", _DETAIL),
    "404": ("It does not exist, or the token's centre may not see it.", _DETAIL),
}


def explain_error(error: Exception, context: dict[str, Any]) -> Response | None:
    """Actions raise Django's ValidationError, for pages and API alike. Here it becomes a 400."""
    if isinstance(error, ValidationError):
        error = exceptions.ValidationError(serializers.as_serializer_error(error))
    return exception_handler(error, context)


def is_asked(request: HttpRequest) -> bool:
    return request.path_info.startswith("/api/")


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    """For an address that has no route. A program gets JSON, and a person the page."""
    if is_asked(request):
        return JsonResponse({"detail": str(exceptions.NotFound.default_detail)}, status=404)
    return defaults.page_not_found(request, exception)


def describe_errors(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    """Adds them to each operation of the OpenAPI schema."""
    result["components"]["responses"] = {
        f"Error{status}": {"description": text, "content": {"application/json": {"schema": shape}}}
        for status, (text, shape) in _ERRORS.items()
    }
    for operations in result["paths"].values():
        for operation in operations.values():
            for status in _ERRORS:
                described = {"$ref": f"#/components/responses/Error{status}"}
                operation["responses"].setdefault(status, described)
    return result

"""How the API reports bad input and refused acts."""

from typing import Any

from django.core.exceptions import ValidationError
from rest_framework import exceptions, serializers
from rest_framework.response import Response
from rest_framework.views import exception_handler


def explain_error(error: Exception, context: dict[str, Any]) -> Response | None:
    """Actions raise Django's ValidationError, for pages and API alike. Here it becomes a 400."""
    if isinstance(error, ValidationError):
        error = exceptions.ValidationError(serializers.as_serializer_error(error))
    return exception_handler(error, context)

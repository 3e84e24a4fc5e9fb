"""What the views of this API share."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request

from alertplan.centres.models import Person

ID = r"[0-9]{1,18}"


def person_of(request: Request) -> Person:
    assert isinstance(request.user, Person)
    return request.user


class Input(serializers.Serializer[Any]):
    """The shape of a request. A misspelt key is refused, since ignoring it would lose a fact."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping) and (unknown := data.keys() - self.fields.keys()):
            refusal = _("Unknown field. Known are: %s.") % ", ".join(self.fields)
            raise serializers.ValidationError({name: [refusal] for name in sorted(unknown)})
        return super().to_internal_value(data)

    @classmethod
    def read(cls, data: Any) -> dict[str, Any]:
        reader = cls(data=data)
        reader.is_valid(raise_exception=True)
        return dict(reader.validated_data)


class IdField(serializers.IntegerField):
    def __init__(self, **options: Any) -> None:
        super().__init__(min_value=1, max_value=2**63 - 1, **options)


class AnyAccept(DefaultContentNegotiation):
    """For views that return a file: `Accept: application/pdf` is no reason to refuse."""

    def select_renderer(
        self, request: Request, renderers: Any, format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        return renderers[0], renderers[0].media_type

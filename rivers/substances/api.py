from typing import Any

from django.core.exceptions import ValidationError
from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import generics, serializers

from rivers.api import own_version
from rivers.substances.catalogue import browse
from rivers.substances.lists import Source, Substance


class FoundSubstanceSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    names = serializers.DictField(child=serializers.CharField())
    hazard_class = serializers.CharField(allow_null=True, help_text="1, 2, 3, none, or null.")
    verified = serializers.BooleanField()
    source = serializers.ChoiceField(Source.choices)  # type: ignore[assignment]
    cas = serializers.CharField()
    un = serializers.ListField(child=serializers.CharField())
    density = serializers.FloatField(allow_null=True, help_text="In kg/l.")


@extend_schema(parameters=[OpenApiParameter("q", description="A name, CAS number or UN number.")])
class SubstancesView(generics.ListAPIView[Any]):
    """The 50 best matches, or without `q` the substances of the short lists."""

    serializer_class = FoundSubstanceSerializer

    def get_queryset(self) -> list[Substance]:  # type: ignore[override]
        plan = own_version(self.request, self.kwargs["plan"]).plan
        try:
            return browse(self.request.query_params.get("q", ""), plan)
        except ValidationError as refusal:
            raise ValidationError({"q": refusal}) from None


urlpatterns = [path("plans/<slug:plan>/substances/", SubstancesView.as_view(), name="substances")]

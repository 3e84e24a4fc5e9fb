from django.http import HttpResponseBase
from django.urls import path
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.views import APIView

from messaging.api.base import AnyAccept, person_of
from messaging.fallback.kit import packing


class KitView(APIView):
    content_negotiation_class = AnyAccept

    @extend_schema(responses={(200, packing.CONTENT_TYPE): OpenApiTypes.BINARY})
    def get(self, request: Request) -> HttpResponseBase:
        """The fallback kit of the token's centre."""
        return packing.download(by=person_of(request), now=timezone.now())


urlpatterns = [path("fallback-kit.zip", KitView.as_view(), name="fallback-kit")]

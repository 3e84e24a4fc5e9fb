"""A message's official form, in each of its renderings."""

from django.http import HttpResponse, HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.views import APIView

from forms_templates.renderings.text import render_text
from messaging import access, downloads
from messaging.api.base import AnyAccept, person_of
from messaging.models import Document


class FormView(APIView):
    content_negotiation_class = AnyAccept

    def document(self, pk: int) -> Document:
        return access.message(person_of(self.request), pk).document


class FormPdfView(FormView):
    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    def get(self, request: Request, pk: int) -> HttpResponseBase:
        return downloads.pdf(self.document(pk))


class FormTiffView(FormView):
    @extend_schema(responses={(200, "image/tiff"): OpenApiTypes.BINARY})
    def get(self, request: Request, pk: int) -> HttpResponseBase:
        return downloads.tiff(self.document(pk))


class PageSerializer(serializers.Serializer[None]):
    page = serializers.IntegerField(min_value=1, default=1)


class FormPngView(FormView):
    @extend_schema(parameters=[PageSerializer], responses={(200, "image/png"): OpenApiTypes.BINARY})
    def get(self, request: Request, pk: int) -> HttpResponseBase:
        """One page. The header X-Page-Count says how many there are."""
        asked = PageSerializer(data=request.query_params)
        asked.is_valid(raise_exception=True)
        return downloads.png(self.document(pk), asked.validated_data["page"])


class FormTextView(FormView):
    @extend_schema(responses={(200, "text/plain"): OpenApiTypes.STR})
    def get(self, request: Request, pk: int) -> HttpResponseBase:
        text = render_text(self.document(pk).sheet)
        return HttpResponse(text, content_type="text/plain; charset=utf-8")

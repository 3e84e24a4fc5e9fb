from django.http import HttpResponseBase
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import parsers, serializers, status, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from messaging import access, attachments, downloads
from messaging.api.base import ID, AnyAccept, Input, person_of
from messaging.api.representations import AttachmentSerializer
from messaging.models import Attachment


class UploadInput(Input):
    file = serializers.FileField()


class AttachmentViewSet(viewsets.GenericViewSet[Attachment]):
    queryset = Attachment.objects.none()
    parser_classes = [parsers.MultiPartParser]
    content_negotiation_class = AnyAccept
    lookup_value_regex = ID

    @extend_schema(request=UploadInput, responses={201: AttachmentSerializer})
    def create(self, request: Request) -> Response:
        """Upload a file. A message then names its id under `attachments`."""
        file = UploadInput.read(request.data)["file"]
        attachment = attachments.upload(file, by=person_of(request), now=timezone.now())
        return Response(AttachmentSerializer(attachment).data, status.HTTP_201_CREATED)

    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    def retrieve(self, request: Request, pk: str) -> HttpResponseBase:
        return downloads.attachment(access.attachment(person_of(request), int(pk)))

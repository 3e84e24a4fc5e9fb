from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpResponseBase
from django.urls import path
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import generics, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter
from rest_framework.views import APIView

from civil_protection.public_warning import access, aftermath, drafting, files, log, release
from civil_protection.public_warning.api import representations as shape
from civil_protection.public_warning.foreign.in_force import in_force
from civil_protection.public_warning.models import (
    Bulletin,
    ForeignWarning,
    Function,
    Receipt,
    StoredArea,
)
from civil_protection.public_warning.vocabulary import Kind
from messaging.api.base import ID, AnyAccept, Input, person_of

STARTING = ("category", "template", "mode", "incident", "disclose")


class BulletinViewSet(viewsets.ReadOnlyModelViewSet[Bulletin]):
    queryset = Bulletin.objects.none()
    serializer_class = shape.BulletinSerializer
    lookup_value_regex = ID

    def get_queryset(self) -> QuerySet[Bulletin]:
        found = access.bulletins(person_of(self.request)).order_by("-id")
        return found.prefetch_related(
            "issue__released_by__centre", "issue__receipts__multiplier__centre"
        )

    @extend_schema(request=shape.WarningStartInput)
    @transaction.atomic
    def create(self, request: Request) -> Response:
        """Begin a draft. It is kept even if it is wrong, and `problems` says what is."""
        given, by, now = (
            shape.WarningStartInput.read(request.data),
            person_of(request),
            timezone.now(),
        )
        bulletin = drafting.start(
            **{name: given.pop(name) for name in STARTING if name in given}, by=by, now=now
        )
        drafting.save(bulletin, bulletin.draft.but(**given), by=by, now=now)
        return self._show(bulletin, status.HTTP_201_CREATED)

    @extend_schema(request=shape.WarningChangeInput)
    def partial_update(self, request: Request, pk: str) -> Response:
        bulletin, given = self.get_object(), shape.WarningChangeInput.read(request.data)
        revision = given.pop("revision", bulletin.revision)
        drafting.save(
            bulletin,
            bulletin.draft.but(**given),
            revision=revision,
            by=person_of(request),
            now=timezone.now(),
        )
        return self._show(bulletin)

    @extend_schema(request=shape.WarningSendInput)
    @action(["post"], detail=True)
    def send(self, request: Request, pk: str) -> Response:
        """Send it, or propose it where it needs a release."""
        return self._act(release.send, shape.WarningSendInput)

    @extend_schema(request=shape.WarningReleaseInput)
    @action(["post"], detail=True, url_path="release")
    def release_it(self, request: Request, pk: str) -> Response:
        return self._act(release.release, shape.WarningReleaseInput)

    @extend_schema(request=shape.WarningReturnInput)
    @action(["post"], detail=True, url_path="return")
    def send_back(self, request: Request, pk: str) -> Response:
        return self._act(release.send_back, shape.WarningReturnInput)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def withdraw(self, request: Request, pk: str) -> Response:
        return self._act(release.withdraw, Input)

    @extend_schema(request=shape.WarningToldInput)
    @action(["post"], detail=True, url_path="decider-told")
    def decider_told(self, request: Request, pk: str) -> Response:
        return self._act(aftermath.record_decider_told, shape.WarningToldInput)

    @extend_schema(request=shape.WarningHandOverInput)
    @action(["post"], detail=True, url_path="hand-over")
    def hand_over(self, request: Request, pk: str) -> Response:
        return self._act(aftermath.record_hand_over, shape.WarningHandOverInput)

    @extend_schema(request=shape.WarningDraftInput, responses={201: shape.BulletinSerializer})
    @action(["post"], detail=True, url_path="follow-up")
    def follow_up(self, request: Request, pk: str) -> Response:
        return self._follow(Kind.UPDATE)

    @extend_schema(request=shape.WarningDraftInput, responses={201: shape.BulletinSerializer})
    @action(["post"], detail=True, url_path="all-clear")
    def all_clear(self, request: Request, pk: str) -> Response:
        return self._follow(Kind.ALL_CLEAR)

    @extend_schema(responses=shape.WarningLogSerializer(many=True))
    @action(["get"], detail=True, url_path="log")
    def entries(self, request: Request, pk: str) -> Response:
        page = self.paginate_queryset(
            list(log.entries(person_of(request), self.get_object().warning))
        )
        return self.get_paginated_response(shape.WarningLogSerializer(page, many=True).data)

    def _act(self, act: Any, reader: type[Input]) -> Response:
        bulletin = self.get_object()
        act(
            bulletin,
            **reader.read(self.request.data),
            by=person_of(self.request),
            now=timezone.now(),
        )
        return self._show(bulletin)

    @transaction.atomic
    def _follow(self, kind: Kind) -> Response:
        given = shape.WarningDraftInput.read(self.request.data)
        by, now = person_of(self.request), timezone.now()
        bulletin = drafting.follow(self.get_object().warning, kind, by=by, now=now)
        drafting.save(bulletin, bulletin.draft.but(**given), by=by, now=now)
        return self._show(bulletin, status.HTTP_201_CREATED)

    def _show(self, bulletin: Bulletin, code: int = status.HTTP_200_OK) -> Response:
        return Response(self.get_serializer(self.get_queryset().get(pk=bulletin.pk)).data, code)


class ReceivedViewSet(viewsets.ReadOnlyModelViewSet[Receipt]):
    """What a multiplier has been sent."""

    queryset = Receipt.objects.none()
    serializer_class = shape.ReceivedWarningSerializer
    lookup_value_regex = ID

    def get_queryset(self) -> QuerySet[Receipt]:
        return access.received(person_of(self.request))

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def acknowledge(self, request: Request, pk: str) -> Response:
        receipt = self.get_object()
        aftermath.acknowledge(receipt, by=person_of(request), now=timezone.now())
        return Response(self.get_serializer(receipt).data)


class CapView(APIView):
    content_negotiation_class = AnyAccept

    @extend_schema(responses={(200, "application/cap+xml"): OpenApiTypes.STR})
    def get(self, request: Request, pk: int) -> HttpResponseBase:
        return files.cap(access.bulletin(person_of(request), pk))


class SheetView(APIView):
    content_negotiation_class = AnyAccept

    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    def get(self, request: Request, pk: int) -> HttpResponseBase:
        person = person_of(request)
        return files.sheet(access.bulletin(person, pk), by=person, now=timezone.now())


class AreasView(generics.ListAPIView[StoredArea]):
    queryset = StoredArea.objects.defer("outline")
    serializer_class = shape.StoredAreaSerializer


class FunctionsView(generics.ListAPIView[Function]):
    queryset = Function.objects.none()
    serializer_class = shape.DecidingFunctionSerializer

    def get_queryset(self) -> QuerySet[Function]:
        return access.station_of(person_of(self.request)).functions.filter(is_active=True)


class OthersView(generics.GenericAPIView[ForeignWarning]):
    queryset = ForeignWarning.objects.none()
    serializer_class = shape.ForeignWarningSerializer

    @extend_schema(
        parameters=[OpenApiParameter("key", many=True)],
        responses=shape.ForeignWarningSerializer(many=True),
    )
    def get(self, request: Request) -> Response:
        """The warnings of others that are in force, anywhere or for these regional keys."""
        page = self.paginate_queryset(
            in_force(timezone.now(), keys=request.query_params.getlist("key"))
        )
        return self.get_paginated_response(self.get_serializer(page, many=True).data)


router = SimpleRouter()
router.register("public-warnings/received", ReceivedViewSet, basename="received-warning")
router.register("public-warnings", BulletinViewSet, basename="public-warning")

urlpatterns = [
    *router.urls,
    path("public-warnings/<int:pk>/cap.xml", CapView.as_view(), name="public-warning-cap"),
    path("public-warnings/<int:pk>/sheet.pdf", SheetView.as_view(), name="public-warning-sheet"),
    path("public-warnings/areas/", AreasView.as_view(), name="public-warning-areas"),
    path("public-warnings/functions/", FunctionsView.as_view(), name="public-warning-functions"),
    path("public-warnings/others/", OthersView.as_view(), name="public-warning-others"),
]

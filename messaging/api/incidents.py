from collections.abc import Callable
from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from messaging import access, diary, ending, transfers
from messaging.api.base import ID, IdField, Input, person_of
from messaging.api.representations import (
    IncidentDetailSerializer,
    IncidentSerializer,
    JournalEntrySerializer,
)
from messaging.models import Incident


class ReasonInput(Input):
    reason = serializers.CharField(default="", allow_blank=True)


class TransferInput(ReasonInput):
    to = serializers.CharField()


class EntryInput(Input):
    event = serializers.CharField(default="")
    text = serializers.CharField()
    happened_at = serializers.DateTimeField(default=None, allow_null=True)
    corrects = IdField(default=None, allow_null=True)


def act(request: type[Input] | None, url_path: str) -> Callable[[Callable[..., Response]], Any]:
    """An act on an incident, answered with the incident as it then stands."""
    described = extend_schema(request=request, responses=IncidentDetailSerializer)
    return lambda view: described(action(detail=True, methods=["post"], url_path=url_path)(view))


class IncidentViewSet(mixins.ListModelMixin, viewsets.GenericViewSet[Incident]):
    queryset = Incident.objects.none()
    serializer_class = IncidentSerializer
    lookup_value_regex = ID

    def get_queryset(self) -> QuerySet[Incident]:
        incidents = access.incidents(person_of(self.request))
        return incidents.select_related("opened_by").prefetch_related("holdings__centre")

    def get_object(self) -> Incident:
        return access.incident(person_of(self.request), int(self.kwargs["pk"]))

    @extend_schema(responses=IncidentDetailSerializer)
    def retrieve(self, request: Request, pk: str) -> Response:
        incident = self.get_object()
        context = {"inquiries": access.inquiries(person_of(request), incident)}
        return Response(IncidentDetailSerializer(incident, context=context).data)

    @extend_schema(responses=JournalEntrySerializer(many=True))
    @action(detail=True)
    def journal(self, request: Request, pk: str) -> Response:
        """What happened, oldest first."""
        entries: Any = access.journal(person_of(request), self.get_object())
        page = self.paginate_queryset(entries)
        return self.get_paginated_response(JournalEntrySerializer(page, many=True).data)

    @extend_schema(request=EntryInput, responses={201: JournalEntrySerializer})
    @journal.mapping.post
    def add_to_journal(self, request: Request, pk: str) -> Response:
        """Add an entry of the centre's own, or correct one."""
        person, incident, now = person_of(request), self.get_object(), timezone.now()
        given = EntryInput.read(request.data)
        if corrects := given.pop("corrects"):
            wrong = get_object_or_404(access.journal(person, incident), pk=corrects)
            entry = diary.correct_entry(wrong, text=given["text"], by=person, now=now)
        else:
            entry = diary.add_entry(incident, topic=given.pop("event"), **given, by=person, now=now)
        return Response(JournalEntrySerializer(entry).data, status.HTTP_201_CREATED)

    @act(ReasonInput, "close")
    def close(self, request: Request, pk: str) -> Response:
        """Its sender closes what never had a warning; the secretariat, what was forgotten."""
        return self._do(ending.close, **ReasonInput.read(request.data))

    @act(ReasonInput, "stand-down")
    def stand_down(self, request: Request, pk: str) -> Response:
        """Record that nothing will cross the centre's border."""
        return self._do(ending.stand_down, **ReasonInput.read(request.data))

    @act(TransferInput, "transfer")
    def transfer(self, request: Request, pk: str) -> Response:
        """Ask another centre to take over."""
        return self._do(transfers.offer, **TransferInput.read(request.data))

    @act(ReasonInput, "transfer/accept")
    def accept_transfer(self, request: Request, pk: str) -> Response:
        return self._do(transfers.answer, accept=True, **ReasonInput.read(request.data))

    @act(ReasonInput, "transfer/decline")
    def decline_transfer(self, request: Request, pk: str) -> Response:
        return self._do(transfers.answer, accept=False, **ReasonInput.read(request.data))

    @act(None, "transfer/withdraw")
    def withdraw_transfer(self, request: Request, pk: str) -> Response:
        return self._do(transfers.withdraw)

    def _do(self, deed: Any, **given: Any) -> Response:
        deed(self.get_object(), **given, by=person_of(self.request), now=timezone.now())
        return self.retrieve(self.request, self.kwargs["pk"])

from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from messaging import access, confirmations
from messaging.api.base import ID, IdField, Input, person_of
from messaging.api.representations import MessageSerializer
from messaging.models import Message, Via
from messaging.sending import send
from messaging.submissions import Submission
from rivers.vocabulary import Outcome


class SubmissionInput(Input):
    kind = serializers.CharField()
    title = serializers.CharField(required=False, allow_blank=True, allow_null=True)
    report = serializers.DictField(required=False)
    exercise = serializers.BooleanField(required=False, allow_null=True)
    incident = IdField(required=False, allow_null=True)
    in_reply_to = IdField(required=False, allow_null=True)
    also_to = serializers.ListField(child=serializers.CharField(), required=False, max_length=100)
    attachments = serializers.ListField(child=IdField(), required=False, max_length=100)
    scenario_has_all_clear = serializers.BooleanField(required=False)
    sender = serializers.CharField(required=False)


class ConfirmationInput(Input):
    outcome = serializers.CharField(default=Outcome.UNDERSTOOD)


class TelephoneConfirmationInput(ConfirmationInput):
    centre = serializers.CharField()
    said_by = serializers.CharField()


class MessageFilter(serializers.Serializer[Any]):
    incident = IdField(required=False)


class MessageViewSet(
    mixins.ListModelMixin, mixins.RetrieveModelMixin, viewsets.GenericViewSet[Message]
):
    queryset = Message.objects.none()
    serializer_class = MessageSerializer
    lookup_value_regex = ID

    def get_queryset(self) -> QuerySet[Message]:
        return MessageSerializer.prefetched(access.messages(person_of(self.request)))

    def filter_queryset(self, queryset: QuerySet[Message, Any]) -> QuerySet[Message, Any]:
        wanted = MessageFilter(data=self.request.query_params)
        wanted.is_valid(raise_exception=True)
        return queryset.filter(**wanted.validated_data)

    @extend_schema(parameters=[MessageFilter])
    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """The messages that the token's centre may see, oldest first."""
        return super().list(request, *args, **kwargs)

    @extend_schema(
        request=SubmissionInput,
        responses={201: MessageSerializer},
        parameters=[OpenApiParameter("Idempotency-Key", location=OpenApiParameter.HEADER)],
    )
    def create(self, request: Request) -> Response:
        """Send a message. With an Idempotency-Key, a retry returns the message already sent."""
        given = {
            name: tuple(value) if isinstance(value, list) else value
            for name, value in SubmissionInput.read(request.data).items()
            if value is not None
        }
        message = send(
            Submission(**given),  # type: ignore[arg-type]
            by=person_of(request),
            now=timezone.now(),
            key=request.headers.get("Idempotency-Key", ""),
        )
        return self._show(message, status.HTTP_201_CREATED)

    @extend_schema(request=ConfirmationInput)
    @action(detail=True, methods=["post"])
    def confirm(self, request: Request, pk: str) -> Response:
        """Confirm for the token's centre. Doing it twice changes nothing."""
        person = person_of(request)
        message = access.message(person, int(pk))
        given = ConfirmationInput.read(request.data)
        confirmations.confirm(message, **given, via=Via.API, by=person, now=timezone.now())
        return self._show(message)

    @extend_schema(request=TelephoneConfirmationInput)
    @action(detail=True, methods=["post"], url_path="confirm-by-telephone")
    def confirm_by_telephone(self, request: Request, pk: str) -> Response:
        """The sender records who confirmed when it rang a recipient."""
        person = person_of(request)
        message = access.message(person, int(pk))
        given = TelephoneConfirmationInput.read(request.data)
        confirmations.record_by_telephone(message, **given, by=person, now=timezone.now())
        return self._show(message)

    def _show(self, message: Message, code: int = status.HTTP_200_OK) -> Response:
        return Response(MessageSerializer(self.get_queryset().get(pk=message.pk)).data, code)

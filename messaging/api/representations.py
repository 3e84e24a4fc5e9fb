"""How messages, incidents and the journal look in the API."""

from typing import Any

from django.db.models import Prefetch, QuerySet
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from messaging import journal
from messaging.delivery.models import Delivery
from messaging.models import (
    Attachment,
    Confirmation,
    Incident,
    Inquiry,
    JournalEntry,
    Message,
    Recipient,
)
from messaging.transfers import open_offers


def code_of(source: str, **options: Any) -> serializers.CharField:
    return serializers.CharField(source=f"{source}.code", read_only=True, **options)


class DeliverySerializer(serializers.ModelSerializer[Delivery]):
    id = serializers.UUIDField(source="uuid")
    purpose = serializers.CharField(source="letter.purpose")
    why = serializers.CharField()

    class Meta:
        model = Delivery
        fields = ["id", "channel", "state", "purpose", "attempts", "problem", "why", "sent_at"]


class ConfirmationSerializer(serializers.ModelSerializer[Confirmation]):
    centre = code_of("recipient.centre")
    name = serializers.CharField(source="person_name")

    class Meta:
        model = Confirmation
        fields = ["centre", "outcome", "via", "name", "confirmed_at"]


class RecipientSerializer(serializers.ModelSerializer[Recipient]):
    centre = code_of("centre")
    reason = serializers.CharField()
    duties = serializers.SerializerMethodField()
    deliveries = DeliverySerializer(many=True)
    confirmations = ConfirmationSerializer(many=True)

    class Meta:
        model = Recipient
        fields = [
            "centre",
            "role",
            "reason",
            "duties",
            "confirm_by",
            "confirmed_at",
            "confirmations",
            "repeats",
            "deliveries",
        ]

    def get_duties(self, recipient: Recipient) -> list[str]:
        duties = {"confirm": recipient.must_confirm, "answer": recipient.must_answer}
        return [duty for duty, is_due in duties.items() if is_due]


class AttachmentSerializer(serializers.ModelSerializer[Attachment]):
    class Meta:
        model = Attachment
        fields = ["id", "name", "content_type", "size"]


class MessageSerializer(serializers.ModelSerializer[Message]):
    reference = serializers.CharField(source="incident.reference")
    exercise = serializers.BooleanField(source="incident.is_exercise")
    sender = code_of("sender")
    author = serializers.CharField(source="author_name")
    pdf = serializers.CharField(source="document.state")
    attachments = AttachmentSerializer(many=True)
    recipients = RecipientSerializer(many=True)

    class Meta:
        model = Message
        fields = [
            "id",
            "incident",
            "reference",
            "kind",
            "title",
            "exercise",
            "sender",
            "author",
            "sent_at",
            "entered_at",
            "follow_up",
            "in_reply_to",
            "relay_of",
            "report",
            "pdf",
            "attachments",
            "recipients",
        ]

    @staticmethod
    def prefetched(messages: QuerySet[Message]) -> QuerySet[Message]:
        recipients = Recipient.objects.select_related("centre").prefetch_related(
            "confirmations", "letters__deliveries"
        )
        return messages.select_related("incident", "sender").prefetch_related(
            "document", "attachments", Prefetch("recipients", recipients)
        )


class InquirySerializer(serializers.ModelSerializer[Inquiry]):
    asker = code_of("asker")
    asked = code_of("asked")
    owed = serializers.BooleanField(source="is_owed")

    class Meta:
        model = Inquiry
        fields = ["asker", "asked", "question", "answer", "owed"]


class IncidentSerializer(serializers.ModelSerializer[Incident]):
    plan = serializers.CharField(source="plan_id")
    exercise = serializers.BooleanField(source="is_exercise")
    informal = serializers.BooleanField(source="is_informal")
    opened_by = code_of("opened_by")
    state = serializers.SerializerMethodField()
    held_by = serializers.SerializerMethodField()

    class Meta:
        model = Incident
        fields = [
            "id",
            "plan",
            "reference",
            "title",
            "exercise",
            "informal",
            "state",
            "held_by",
            "opened_by",
            "opened_at",
            "closed_at",
            "ending",
        ]

    def get_state(self, incident: Incident) -> str:
        return "open" if incident.is_open else "closed"

    def get_held_by(self, incident: Incident) -> list[str]:
        return [centre.code for centre in incident.holders]


class IncidentDetailSerializer(IncidentSerializer):
    searches = serializers.SerializerMethodField()
    transfers = serializers.SerializerMethodField()

    class Meta(IncidentSerializer.Meta):
        fields = [*IncidentSerializer.Meta.fields, "searches", "transfers"]

    @extend_schema_field(InquirySerializer(many=True))
    def get_searches(self, incident: Incident) -> Any:
        return InquirySerializer(self.context["inquiries"], many=True).data

    def get_transfers(self, incident: Incident) -> list[dict[str, str]]:
        return [{"from": t.holding.centre.code, "to": t.to.code} for t in open_offers(incident)]


class JournalEntrySerializer(serializers.ModelSerializer[JournalEntry]):
    centre = code_of("centre")
    other = code_of("other", allow_null=True)
    person = serializers.CharField(source="person_name")
    text = serializers.SerializerMethodField()

    class Meta:
        model = JournalEntry
        fields = [
            "id",
            "event",
            "text",
            "centre",
            "other",
            "person",
            "message",
            "details",
            "corrects",
            "happened_at",
            "recorded_at",
        ]

    def get_text(self, entry: JournalEntry) -> str:
        return journal.describe(entry)

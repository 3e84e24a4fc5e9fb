"""What the routes take and give."""

from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from civil_protection.public_warning import checking, drafting, duties, log
from civil_protection.public_warning.models import (
    UNFINISHED,
    Bulletin,
    ForeignWarning,
    Function,
    Issue,
    LogEntry,
    Receipt,
    StoredArea,
)
from civil_protection.public_warning.vocabulary import LANGUAGES, Mode
from messaging.api.base import IdField, Input


def text() -> serializers.CharField:
    return serializers.CharField(required=False, allow_blank=True)


def names() -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), required=False, max_length=20_000)


class WarningTextInput(Input):
    headline = text()
    description = text()
    instruction = text()


class WarningDraftInput(Input):
    """Only the types are checked here, so that a wrong draft is kept."""

    level = serializers.IntegerField(required=False, allow_null=True)
    audiences = names()
    asks_for_supraregional = serializers.BooleanField(required=False)
    event = text()
    is_local_finding = serializers.BooleanField(required=False)
    texts = serializers.DictField(child=WarningTextInput(), required=False)
    instructions = names()
    areas = names()
    polygon = serializers.JSONField(required=False)
    area_name = text()
    expires = text()
    function = IdField(required=False, allow_null=True)
    condition_is_met = serializers.BooleanField(required=False)
    decided_by = text()
    decided_how = text()
    decided_at = text()

    def validate_texts(self, texts: dict[str, Any]) -> dict[str, Any]:
        if not set(texts) <= set(LANGUAGES):
            raise serializers.ValidationError(_("The languages are: %s.") % ", ".join(LANGUAGES))
        return texts

    def validate_polygon(self, polygon: Any) -> Any:
        if isinstance(polygon, str):
            return text().run_validation(polygon)
        if not isinstance(polygon, dict) or not _is_numbers(polygon.get("coordinates"), depth=4):
            raise serializers.ValidationError(_("Give a GeoJSON geometry, or corners as text."))
        return {
            "type": text().run_validation(polygon.get("type", "")),
            "coordinates": polygon["coordinates"],
        }


def _is_numbers(value: Any, *, depth: int) -> bool:
    if isinstance(value, list):
        return depth > 0 and all(_is_numbers(item, depth=depth - 1) for item in value)
    return isinstance(value, int | float) and abs(value) < 1e9


class WarningStartInput(WarningDraftInput):
    category = text()
    template = text()
    mode = serializers.ChoiceField(Mode.values, required=False)
    incident = IdField(required=False, allow_null=True)
    disclose = serializers.ListField(
        child=serializers.ChoiceField(drafting.ON_REQUEST), required=False
    )


class WarningChangeInput(WarningDraftInput):
    revision = IdField(required=False)


class WarningSendInput(Input):
    code = serializers.CharField(max_length=40)
    revision = IdField(required=False)


class WarningReleaseInput(WarningSendInput):
    supraregional = serializers.BooleanField(required=False)


class WarningReturnInput(Input):
    reason = serializers.CharField()
    revision = IdField(required=False)


class WarningToldInput(Input):
    manner = serializers.CharField()


class WarningHandOverInput(WarningToldInput):
    to = serializers.CharField()


class WarningIssueSerializer(serializers.ModelSerializer[Issue]):
    level = serializers.IntegerField()
    released_by = serializers.CharField(source="released_by.centre.code")

    class Meta:
        model = Issue
        fields = [
            "identifier",
            "sent_at",
            "expires_at",
            "level",
            "audiences",
            "keys",
            "area_name",
            "blocks",
            "released_by",
        ]


class WarningReceiptSerializer(serializers.ModelSerializer[Receipt]):
    multiplier = serializers.CharField(source="multiplier.centre.code")
    signal = serializers.CharField()
    duty = serializers.SerializerMethodField()
    overdue = serializers.SerializerMethodField()

    class Meta:
        model = Receipt
        fields = ["id", "multiplier", "duty", "signal", "due_at", "acknowledged_at", "overdue"]

    def get_duty(self, receipt: Receipt) -> str:
        return duties.duty_of(receipt.issue.bulletin, receipt.issue.level).name

    def get_overdue(self, receipt: Receipt) -> bool:
        return receipt.is_overdue(timezone.now())


class ReceivedWarningSerializer(WarningReceiptSerializer):
    identifier = serializers.UUIDField(source="issue.identifier")
    cap = serializers.CharField(source="issue.cap")

    class Meta(WarningReceiptSerializer.Meta):
        fields = [*WarningReceiptSerializer.Meta.fields, "identifier", "cap"]


class BulletinSerializer(serializers.ModelSerializer[Bulletin]):
    kind = serializers.CharField()
    state = serializers.CharField()
    station = serializers.CharField(source="station.centre.code")
    category = serializers.CharField(source="warning.category")
    mode = serializers.CharField(source="warning.mode")
    is_open = serializers.BooleanField(source="warning.is_open")
    draft = serializers.JSONField(source="typed")
    problems = serializers.SerializerMethodField()
    issue = WarningIssueSerializer(allow_null=True)
    receipts = serializers.SerializerMethodField()

    class Meta:
        model = Bulletin
        fields = [
            "id",
            "warning",
            "kind",
            "state",
            "revision",
            "station",
            "category",
            "mode",
            "is_open",
            "draft",
            "problems",
            "return_reason",
            "issue",
            "receipts",
        ]

    def get_problems(self, bulletin: Bulletin) -> dict[str, list[str]]:
        return (
            checking.problems_of(bulletin, now=timezone.now())
            if bulletin.state in UNFINISHED
            else {}
        )

    @extend_schema_field(WarningReceiptSerializer(many=True))
    def get_receipts(self, bulletin: Bulletin) -> Any:
        receipts = list(bulletin.issue.receipts.all()) if hasattr(bulletin, "issue") else []
        return WarningReceiptSerializer(receipts, many=True).data


class WarningLogSerializer(serializers.ModelSerializer[LogEntry]):
    centre = serializers.CharField(source="centre.code")
    text = serializers.SerializerMethodField()

    class Meta:
        model = LogEntry
        fields = ["happened_at", "bulletin", "event", "centre", "person_name", "text"]

    def get_text(self, entry: LogEntry) -> str:
        return log.describe(entry)


class StoredAreaSerializer(serializers.ModelSerializer[StoredArea]):
    class Meta:
        model = StoredArea
        fields = ["key", "name"]


class DecidingFunctionSerializer(serializers.ModelSerializer[Function]):
    highest_level = serializers.IntegerField()

    class Meta:
        model = Function
        fields = ["id", "title", "highest_level", "condition"]


class ForeignWarningSerializer(serializers.ModelSerializer[ForeignWarning]):
    class Meta:
        model = ForeignWarning
        fields = [
            "identifier",
            "sender",
            "sent_at",
            "msg_type",
            "severity",
            "categories",
            "event",
            "headline",
            "description",
            "instruction",
            "onset_at",
            "expires_at",
            "area_name",
            "keys",
        ]

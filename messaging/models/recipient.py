import secrets
from datetime import datetime
from typing import TYPE_CHECKING

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.crypto import get_random_string
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from alertplan.centres.models import Centre
from messaging.models.append_only import AppendOnly
from messaging.models.files import Document
from messaging.models.incident import Incident
from messaging.models.message import Message
from rivers.reasons import Reason
from rivers.vocabulary import Outcome, Way

if TYPE_CHECKING:
    from messaging.delivery.models import Delivery

# No vowels, so that no word of a reply is a code, and nothing that a fax makes look alike.
CODE_ALPHABET = "CDFHJKMNPRTVWX3479"
CODE_LENGTH = 6

AWAITED = models.Q(confirm_by__isnull=False, confirmed_at__isnull=True, excused_at__isnull=True)
OWED = models.Q(answer__isnull=True, lapsed_at__isnull=True)


def new_token() -> str:
    return secrets.token_urlsafe(16)  # 128 bits, and short enough for an SMS


def new_code() -> str:
    return get_random_string(CODE_LENGTH, CODE_ALPHABET)


class Recipient(models.Model):
    """One centre that a message is for, what it has to do, and by when."""

    class Role(models.TextChoices):
        TO = "to", pgettext_lazy("recipient", "to")
        COPY = "copy", pgettext_lazy("recipient", "copy")

    message = models.ForeignKey(Message, models.PROTECT, related_name="recipients")
    centre = models.ForeignKey(Centre, models.PROTECT, related_name="receipts")
    role = models.CharField(max_length=4, choices=Role)
    reason_json = models.JSONField()
    # Whether the pollution may reach it. A centre that is only asked for the source is not.
    is_affected = models.BooleanField(default=False)
    must_answer = models.BooleanField(default=False)
    reached_by = models.CharField(max_length=16, choices=Way, blank=True)  # by a fallback
    token = models.CharField(max_length=32, unique=True, default=new_token)
    code = models.CharField(max_length=8, default=new_code)
    confirm_by = models.DateTimeField(null=True, blank=True)
    confirmed_at = models.DateTimeField(null=True, blank=True)
    # When an all-clear ended the wait for a centre that never confirmed.
    excused_at = models.DateTimeField(null=True, blank=True)
    repeat_at = models.DateTimeField(null=True, blank=True, db_index=True)
    repeats = models.PositiveIntegerField(default=0)
    last_sent_at = models.DateTimeField()

    class Meta:
        ordering = ["id"]
        indexes = [models.Index(fields=["centre"], condition=AWAITED, name="awaited")]
        constraints = [
            models.UniqueConstraint(fields=["message", "centre"], name="one_message_a_centre"),
            models.CheckConstraint(
                condition=models.Q(repeat_at__isnull=True) | AWAITED,
                name="only_the_awaited_are_repeated",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.message} to {self.centre}"

    @property
    def reason(self) -> Reason:
        return Reason.from_json(self.reason_json)

    @property
    def must_confirm(self) -> bool:
        return self.confirm_by is not None

    @property
    def is_awaited(self) -> bool:
        return self.must_confirm and self.confirmed_at is None and self.excused_at is None

    def is_overdue(self, now: datetime) -> bool:
        return self.is_awaited and self.confirm_by is not None and self.confirm_by <= now

    @property
    def deliveries(self) -> list["Delivery"]:
        """Uses prefetched letters."""
        return [delivery for letter in self.letters.all() for delivery in letter.deliveries.all()]

    @property
    def link(self) -> str:
        """The personal page on which one button confirms."""
        return f"{settings.BASE_URL}{reverse('confirm-by-link', args=[self.token])}"


class Via(models.TextChoices):
    """How a confirmation came in."""

    PAGE = "page", _("on the page")
    LINK = "link", _("by the link")
    API = "api", _("through the API")
    EMAIL = "email", _("by e-mail")
    SMS = "sms", _("by SMS")
    VOICE = "voice", _("by a key press")
    TELEPHONE = "telephone", _("by telephone")
    FAX = "fax", _("by fax")
    MMS = "mms", _("by MMS")


class Confirmation(AppendOnly):
    """A person said that the message arrived. Only "understood" ends the wait."""

    recipient = models.ForeignKey(Recipient, models.PROTECT, related_name="confirmations")
    outcome = models.CharField(max_length=16, choices=Outcome)
    via = models.CharField(max_length=16, choices=Via)
    person_name = models.CharField(max_length=150, blank=True)
    confirmed_at = models.DateTimeField()
    document = models.OneToOneField(Document, models.PROTECT, related_name="confirmation")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.recipient}: {self.outcome}"


class Inquiry(models.Model):
    """One centre has asked another to look for the source."""

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="inquiries")
    question = models.ForeignKey(Message, models.PROTECT, related_name="inquiries")
    asker = models.ForeignKey(Centre, models.PROTECT, related_name="inquiries_made")
    asked = models.ForeignKey(Centre, models.PROTECT, related_name="inquiries")
    answer = models.ForeignKey(Message, models.PROTECT, null=True, blank=True, related_name="+")
    remind_at = models.DateTimeField(null=True, blank=True, db_index=True)
    lapsed_at = models.DateTimeField(null=True, blank=True)  # when the search ended

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["incident", "asker", "asked"],
                condition=models.Q(lapsed_at__isnull=True),
                name="a_centre_is_asked_once",
            )
        ]

    def __str__(self) -> str:
        return f"{self.asker} asks {self.asked}"

    @property
    def is_owed(self) -> bool:
        return self.answer_id is None and self.lapsed_at is None

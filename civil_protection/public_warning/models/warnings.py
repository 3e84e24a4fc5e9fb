import secrets
import uuid
from datetime import datetime

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from alertplan.centres.models import Centre, Person
from civil_protection.public_warning import catalogue
from civil_protection.public_warning.drafts import Draft
from civil_protection.public_warning.models.network import Function, Multiplier, Station
from civil_protection.public_warning.vocabulary import Kind, Level, Mode, Signal
from messaging.delivery.models import Letter
from messaging.models import Incident
from messaging.models.append_only import AppendOnly


class PublicWarning(models.Model):
    """One danger, from the first bulletin about it to the all-clear."""

    station = models.ForeignKey(Station, models.PROTECT, related_name="+")
    shared_with = models.ManyToManyField(Station, related_name="warnings")
    category = models.CharField(max_length=32)
    event_code = models.CharField(max_length=3)
    mode = models.CharField(max_length=8, choices=Mode)
    incident = models.ForeignKey(Incident, models.PROTECT, null=True, blank=True, related_name="+")
    latest = models.OneToOneField("Issue", models.PROTECT, null=True, blank=True, related_name="+")
    ended_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return str(self.hazard)

    @property
    def hazard(self) -> catalogue.Category:
        return catalogue.categories()[self.category]

    @property
    def is_real(self) -> bool:
        return self.mode == Mode.ACTUAL

    @property
    def is_open(self) -> bool:
        return self.latest_id is not None and self.ended_at is None

    @property
    def issues(self) -> models.QuerySet["Issue"]:
        return Issue.objects.filter(bulletin__warning=self)

    def lock(self) -> None:
        """Wait for any other act on this warning, and read what it left."""
        self.refresh_from_db(from_queryset=PublicWarning.objects.select_for_update(no_key=True))


class State(models.TextChoices):
    DRAFT = "draft", _("draft")
    PROPOSED = "proposed", _("waits for release")
    RETURNED = "returned", _("returned")
    EXPIRED = "expired", _("expired before its release")
    WITHDRAWN = "withdrawn", _("withdrawn")
    SENT = "sent", _("sent")


EDITABLE = (State.DRAFT, State.RETURNED, State.EXPIRED)
UNFINISHED = (*EDITABLE, State.PROPOSED)


class Bulletin(models.Model):
    """A first warning, a follow-up or an all-clear, on its way from draft to the public."""

    warning = models.ForeignKey(PublicWarning, models.PROTECT, related_name="bulletins")
    station = models.ForeignKey(Station, models.PROTECT, related_name="bulletins")
    kind = models.CharField(max_length=16, choices=Kind)
    state = models.CharField(max_length=16, choices=State, default=State.DRAFT, db_index=True)
    typed = models.JSONField()
    # Counts every change, so that nobody sends or releases other words than they have read.
    revision = models.PositiveIntegerField(default=1)
    saved_at = models.DateTimeField()

    proposed_by = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")
    proposed_at = models.DateTimeField(null=True, blank=True)
    lies_with = models.ForeignKey(Station, models.PROTECT, null=True, blank=True, related_name="+")
    remind_at = models.DateTimeField(null=True, blank=True)
    lapses_at = models.DateTimeField(null=True, blank=True)
    return_reason = models.TextField(blank=True)

    function = models.ForeignKey(Function, models.PROTECT, null=True, blank=True, related_name="+")
    decider_told_at = models.DateTimeField(null=True, blank=True)
    decider_letter = models.ForeignKey(
        Letter, models.PROTECT, null=True, blank=True, related_name="+"
    )

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        headlines = (text.headline for text in self.draft.texts.values())
        return next(filter(None, headlines), str(self.warning))[:200]

    def get_absolute_url(self) -> str:
        return reverse("public_warning:bulletin", args=[self.pk])

    @property
    def draft(self) -> Draft:
        return Draft.model_validate(self.typed)

    @property
    def is_editable(self) -> bool:
        return self.state in EDITABLE

    def lock(self) -> None:
        """Its warning's lock guards every bulletin."""
        warning = self.warning
        warning.lock()
        self.refresh_from_db()
        self.warning = warning


class Issue(AppendOnly):
    """A bulletin as it went out. Its CAP file is the record of what it said."""

    bulletin = models.OneToOneField(Bulletin, models.PROTECT, related_name="issue")
    identifier = models.UUIDField(default=uuid.uuid4, unique=True)
    cap_sender = models.CharField(max_length=300)
    cap = models.TextField()
    blocks = models.JSONField()  # its words in each language, so that no page has to parse CAP
    level = models.PositiveSmallIntegerField(choices=Level)
    audiences = models.JSONField()
    keys = models.JSONField()
    outline = models.JSONField()
    area_name = models.TextField()
    released_by = models.ForeignKey(Station, models.PROTECT, related_name="+")
    sent_at = models.DateTimeField(db_index=True)
    expires_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return str(self.blocks[0]["headline"])

    def get_absolute_url(self) -> str:
        """Only a real one is served there."""
        return reverse("public_warning:cap", args=[self.identifier])

    @property
    def tone(self) -> str:
        return "ok" if self.bulletin.kind == Kind.ALL_CLEAR else Level(self.level).tone


def new_token() -> str:
    return secrets.token_urlsafe(18)


class Receipt(models.Model):
    """One multiplier's copy of an issue, and whether it has answered."""

    issue = models.ForeignKey(Issue, models.PROTECT, related_name="receipts")
    multiplier = models.ForeignKey(Multiplier, models.PROTECT, related_name="receipts")
    letter = models.OneToOneField(Letter, models.PROTECT, related_name="+")
    token = models.CharField(max_length=32, default=new_token, unique=True)
    signal = models.CharField(max_length=16, choices=Signal, blank=True)
    due_at = models.DateTimeField(null=True, blank=True)  # none where passing on is optional
    chase_at = models.DateTimeField(null=True, blank=True, db_index=True)
    acknowledged_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["issue", "multiplier"], name="one_copy_a_multiplier")
        ]

    def __str__(self) -> str:
        return f"{self.issue} to {self.multiplier}"

    def get_absolute_url(self) -> str:
        return reverse("public_warning:acknowledge", args=[self.token])

    def is_overdue(self, now: datetime) -> bool:
        return self.acknowledged_at is None and self.due_at is not None and self.due_at <= now


class LogEntry(AppendOnly):
    """Something that happened: an event code and its details, put into words on display."""

    bulletin = models.ForeignKey(Bulletin, models.PROTECT, related_name="log")
    event = models.CharField(max_length=32)
    details = models.JSONField(default=dict)
    centre = models.ForeignKey(Centre, models.PROTECT, related_name="+")
    person_name = models.CharField(max_length=150, blank=True)
    happened_at = models.DateTimeField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.event

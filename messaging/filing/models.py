from uuid import uuid4

from django.db import models
from django.urls import reverse
from django.utils.text import Truncator, capfirst

from alertplan.centres.models import Centre, Person
from messaging.models import Attachment, Incident, Message
from rivers.vocabulary import REPORTS, Kind

SUBJECT_LENGTH = 80


class Draft(models.Model):
    """A message that is being written. It is the centre's, so the next shift can finish it."""

    uuid = models.UUIDField(primary_key=True, default=uuid4)  # also the key that sends it once
    centre = models.ForeignKey(Centre, models.PROTECT, related_name="drafts")
    kind = models.CharField(max_length=32, choices=Kind)
    incident = models.ForeignKey(
        Incident, models.PROTECT, null=True, blank=True, related_name="drafts"
    )
    in_reply_to = models.ForeignKey(
        Message, models.PROTECT, null=True, blank=True, related_name="+"
    )
    is_exercise = models.BooleanField(default=False)

    # What the system filled in, shaped as a stored report, and why it did.
    prepared = models.JSONField(default=dict, blank=True)
    occasion = models.TextField(blank=True)
    # The form's inputs that a person changed, unchecked, each with its list of values.
    typed = models.JSONField(default=dict, blank=True)
    title = models.TextField(blank=True)
    also_to = models.JSONField(default=list, blank=True)
    scenario_has_all_clear = models.BooleanField(default=False)
    attachments = models.ManyToManyField(Attachment, blank=True, related_name="drafts")

    saved_at = models.DateTimeField()
    saved_by = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")
    discarded_at = models.DateTimeField(null=True, blank=True)
    sent_as = models.OneToOneField(Message, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["-saved_at"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(discarded_at__isnull=True) | models.Q(sent_as__isnull=True),
                name="a_draft_is_sent_or_discarded",
            )
        ]

    def __str__(self) -> str:
        return ": ".join(filter(None, [capfirst(self.get_kind_display()), self.subject]))

    def get_absolute_url(self) -> str:
        return reverse("draft", args=[self.uuid])

    @property
    def is_open(self) -> bool:
        return self.sent_as_id is None and self.discarded_at is None

    @property
    def is_stored(self) -> bool:
        return not self._state.adding

    @property
    def is_report(self) -> bool:
        return self.kind in REPORTS

    @property
    def subject(self) -> str:
        """Enough to tell it from other drafts. It may be empty."""
        if self.incident:
            return str(self.incident)
        place = self.typed.get("place") or [f"km {km}" for km in self.typed.get("km", [])]
        words = [*self.typed.get("substances.0.name", []), *place] or self.typed.get("remarks", [])
        return Truncator(self.title or ", ".join(words) or self.occasion).chars(SUBJECT_LENGTH)

from django.db import models
from django.urls import reverse

from alertplan.centres.models import Centre, Person
from messaging.models.append_only import AppendOnly
from messaging.models.files import Attachment, Document
from messaging.models.incident import Incident
from rivers.models import PlanVersion
from rivers.schema.plan import Plan
from rivers.vocabulary import REPORTS, Kind


class Message(AppendOnly):
    """What one centre sent, as it was sent. A follow-up and a relay are further messages."""

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="messages")
    plan_version = models.ForeignKey(PlanVersion, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=32, choices=Kind)
    title = models.CharField(max_length=200)
    report = models.JSONField()  # always whole, also in a follow-up
    follow_up = models.PositiveIntegerField(default=0)
    sender = models.ForeignKey(Centre, models.PROTECT, related_name="messages_sent")
    author = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")
    author_name = models.CharField(max_length=150, blank=True)
    sent_at = models.DateTimeField()
    # Only where it went by a fallback first: when the platform learnt of it.
    entered_at = models.DateTimeField(null=True, blank=True)
    document = models.OneToOneField(Document, models.PROTECT, related_name="message")
    attachments = models.ManyToManyField(Attachment, blank=True, related_name="messages")
    # The report that stood when this was sent: a follow-up updates it, others refer to it.
    about = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="+")
    in_reply_to = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="replies"
    )
    # For a relay, the message of the first sender, however many hops lie between.
    relay_of = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="relayed_as"
    )
    idempotency_key = models.CharField(max_length=200, blank=True)
    fingerprint = models.CharField(max_length=64, blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["sender", "idempotency_key"],
                condition=~models.Q(idempotency_key=""),
                name="one_message_a_key",
            )
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.incident.reference}"

    def get_absolute_url(self) -> str:
        return reverse("message", args=[self.pk])

    @property
    def plan(self) -> Plan:
        return self.plan_version.plan

    @property
    def is_first(self) -> bool:
        """Whether it is the report that opened its incident."""
        return self.kind in REPORTS and self.about_id is None and self.relay_of_id is None

    @property
    def original(self) -> "Message":
        return self.relay_of or self

    @property
    def senders(self) -> list[Centre]:
        """Who answers for its arrival: the sender and, behind a relay, the first sender."""
        return [self.sender, self.relay_of.sender] if self.relay_of else [self.sender]


class Relay(models.Model):
    """One hop that a message has to make. It is owed until `sent_as` is set."""

    message = models.ForeignKey(Message, models.PROTECT, related_name="relays")
    by = models.ForeignKey(Centre, models.PROTECT, related_name="+")
    addressees = models.JSONField()
    sent_as = models.OneToOneField(Message, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.message} by {self.by}"

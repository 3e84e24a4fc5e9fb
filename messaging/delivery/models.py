import uuid

from django.db import models
from django.utils.translation import gettext_lazy as _

from alertplan.centres.models import Centre, Channel, Contact
from messaging.delivery.problems import in_words
from messaging.models import Attachment, Document, Incident, Message, Recipient


class Purpose(models.TextChoices):
    MESSAGE = "message", _("message")
    REPEAT = "repeat", _("repeat")
    PASSED_ON = "passed_on", _("copy by the distribution list")
    CONFIRMATION = "confirmation", _("confirmation")
    NOTICE = "notice", _("notice")
    TEST = "test", _("test of a contact")
    PUBLIC_WARNING = "public_warning", _("public warning")


class Letter(models.Model):
    """What one centre is told on one occasion, worded for every channel.

    It holds all that a channel needs, so an adapter knows nothing of plans and incidents.
    """

    purpose = models.CharField(max_length=16, choices=Purpose)
    to = models.ForeignKey(Centre, models.PROTECT, related_name="letters")
    sender = models.ForeignKey(Centre, models.PROTECT, null=True, blank=True, related_name="+")
    incident = models.ForeignKey(
        Incident, models.PROTECT, null=True, blank=True, related_name="letters"
    )
    message = models.ForeignKey(
        Message, models.PROTECT, null=True, blank=True, related_name="letters"
    )
    recipient = models.ForeignKey(
        Recipient, models.PROTECT, null=True, blank=True, related_name="letters"
    )

    language = models.CharField(max_length=8)
    subject = models.TextField()
    text = models.TextField()
    summary = models.TextField()  # the essentials, a line each and the most important first
    # Both confirm for the centre, so only a recipient that has to confirm gets them.
    link = models.CharField(max_length=500, blank=True)
    code = models.CharField(max_length=8, blank=True)
    payload = models.JSONField(default=dict)  # for a centre's own systems
    shown_to = models.JSONField(default=list)  # the addresses in a mail's To header
    document = models.ForeignKey(
        Document, models.PROTECT, null=True, blank=True, related_name="letters"
    )
    attachments = models.ManyToManyField(Attachment, blank=True, related_name="+")

    is_urgent = models.BooleanField(default=False)  # a warning: it goes before everything else
    is_quiet = models.BooleanField(default=False)  # no reason to ring a telephone
    is_exercise = models.BooleanField(default=False)
    # A later letter on the same topic replaces this one, if it has not gone yet.
    topic = models.CharField(max_length=100, blank=True, db_index=True)
    # Letters of one series reach a contact strictly in order, however long the first one takes.
    series = models.CharField(max_length=100, blank=True, db_index=True)
    posted_at = models.DateTimeField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.subject


class State(models.TextChoices):
    QUEUED = "queued", _("queued")
    SENT = "sent", _("sent")  # the mail server or provider took it
    DELIVERED = "delivered", _("delivered")  # the far end's machine took it
    FAILED = "failed", _("failed")
    WITHDRAWN = "withdrawn", _("no longer needed")
    SIMULATED = "simulated", _("shown in the demo, not sent")


class Delivery(models.Model):
    """One letter on its way to one contact: a row of the outbox."""

    # The same in every attempt, so that the far end can recognise a double.
    uuid = models.UUIDField(default=uuid.uuid4, unique=True)
    letter = models.ForeignKey(Letter, models.PROTECT, related_name="deliveries")
    # Empty only where the centre has no contact at all, which the sender has to see.
    contact = models.ForeignKey(
        Contact, models.PROTECT, null=True, blank=True, related_name="deliveries"
    )
    channel = models.CharField(max_length=16, choices=Channel)
    address = models.CharField(max_length=500, blank=True)
    stands_in_for = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="stand_ins"
    )

    state = models.CharField(max_length=16, choices=State, default=State.QUEUED)
    due_at = models.DateTimeField()
    attempts = models.PositiveIntegerField(default=0)
    leased_until = models.DateTimeField(null=True, blank=True)
    provider_id = models.CharField(max_length=200, blank=True, db_index=True)
    sent_at = models.DateTimeField(null=True, blank=True)
    delivered_at = models.DateTimeField(null=True, blank=True)
    enquire_at = models.DateTimeField(null=True, blank=True)  # when to ask the provider about it

    problem = models.CharField(max_length=32, blank=True)
    detail = models.TextField(blank=True)  # the provider's own words
    failing_since = models.DateTimeField(null=True, blank=True)
    escalated_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["id"]
        verbose_name_plural = "deliveries"
        indexes = [
            models.Index(
                fields=["channel", "due_at"], condition=models.Q(state="queued"), name="outbox"
            ),
            models.Index(fields=["enquire_at"], condition=models.Q(state="sent"), name="enquiries"),
            models.Index(fields=["letter", "contact"], name="deliveries_of_a_letter"),
            models.Index(
                fields=["failing_since"],
                condition=models.Q(failing_since__isnull=False),
                name="failures",
            ),
        ]

    def __str__(self) -> str:
        if self.channel == Channel.WEBHOOK:  # other centres read this, and its address is private
            return self.get_channel_display()
        return f"{self.get_channel_display()} to {self.address}"

    @property
    def shown_contact(self) -> str:
        is_private = self.channel == Channel.WEBHOOK
        return f"{self.get_channel_display()} {'' if is_private else self.address}".strip()

    @property
    def why(self) -> str:
        """What went wrong last, or ""."""
        return in_words(self.problem, self.detail) if self.problem else ""

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from alertplan.centres.models import Centre, Channel
from messaging.models import Message, Recipient


class Category(models.TextChoices):
    """The classes that `import_mail` prints."""

    REPORT = "report", pgettext_lazy("arrival", "report")
    CONFIRMATION = "confirmation", pgettext_lazy("arrival", "confirmation")
    REPLY = "reply", pgettext_lazy("arrival", "reply")
    BOUNCE = "bounce", pgettext_lazy("arrival", "bounce")
    DELAYED = "delayed", pgettext_lazy("arrival", "delay notice")
    DELIVERED = "delivered", pgettext_lazy("arrival", "delivery notice")
    AUTO_REPLY = "auto_reply", pgettext_lazy("arrival", "automatic reply")
    READ_RECEIPT = "read_receipt", pgettext_lazy("arrival", "read receipt")


class Doubt(models.TextChoices):
    """Why a person has to look at it."""

    NO_CODE = "no_code", _("It has no valid code in its own words, so it has confirmed nothing.")
    OTHER_ADDRESS = (
        "other_address",
        _("It has the code, but does not come from an address of that centre."),
    )
    UNCLEAR = "unclear", _("It has the code, but may not be meant as a confirmation.")
    QUESTION = "question", _("It has confirmed the message, and also asks or encloses something.")
    PERHAPS_AUTOMATIC = "perhaps_automatic", _("It reads like an automatic reply.")
    FAX_RESULT = "fax_result", _("It answers a fax. Check whether the fax went through.")
    UNKNOWN_BOUNCE = "unknown_bounce", _("A mail was not delivered, and it is not clear which.")
    UNRELATED = "unrelated", _("It answers no message that is known here.")
    UNREADABLE = "unreadable", _("It could not be read.")
    REPORT_WITHOUT_CODE = "report_without_code", _("It is a report without the fallback code.")
    REPORT_FROM_ELSEWHERE = (
        "report_from_elsewhere",
        _("It is a report, and does not come from an address of the centre that it names."),
    )
    REPORT_REFUSED = "report_refused", _("It has the fallback code, and cannot be sent as it is.")


class Settlement(models.TextChoices):
    CONFIRMED = "confirmed", _("taken as a confirmation")
    FILED = "filed", _("filed in the journal")
    DISMISSED = "dismissed", _("dismissed")
    ENTERED = "entered", _("entered as a message")


WAITING = ~models.Q(doubt="") & models.Q(settled_at__isnull=True)


class WithoutRaw(models.Manager["Arrival"]):
    def get_queryset(self) -> models.QuerySet["Arrival"]:
        return super().get_queryset().defer("raw")


class Arrival(models.Model):
    """A mail or an SMS that came in, kept whole. With a doubt, it waits for a person."""

    channel = models.CharField(max_length=16, choices=Channel)
    fingerprint = models.CharField(max_length=64, unique=True)  # the same if it comes again
    category = models.CharField(max_length=16, choices=Category, default=Category.REPLY)
    received_at = models.DateTimeField()
    raw = models.BinaryField()

    sender = models.CharField(max_length=254, blank=True, db_index=True)
    subject = models.TextField(blank=True)
    text = models.TextField(blank=True)
    own_words = models.TextField(blank=True)  # the text without what it quotes
    filenames = models.JSONField(default=list, blank=True)

    # The centre that has the sender's address among its contacts.
    origin = models.ForeignKey(Centre, models.PROTECT, null=True, blank=True, related_name="+")
    message = models.ForeignKey(Message, models.PROTECT, null=True, blank=True, related_name="+")
    recipient = models.ForeignKey(
        Recipient, models.PROTECT, null=True, blank=True, related_name="+"
    )
    # Whose list it is on. With none, it is on every secretariat's and the operators'.
    reviewer = models.ForeignKey(Centre, models.PROTECT, null=True, blank=True, related_name="+")

    doubt = models.CharField(max_length=32, choices=Doubt, blank=True)
    detail = models.TextField(blank=True)
    is_untold = models.BooleanField(default=False, db_index=True)  # a notice is still owed
    told_at = models.DateTimeField(null=True, blank=True)
    settlement = models.CharField(max_length=16, choices=Settlement, blank=True)
    settled_by = models.CharField(max_length=150, blank=True)
    settled_at = models.DateTimeField(null=True, blank=True)

    objects = WithoutRaw()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.get_channel_display()} from {self.sender}"

    def get_absolute_url(self) -> str:
        return reverse("review-item", args=[self.pk])

    @property
    def is_waiting(self) -> bool:
        return bool(self.doubt) and self.settled_at is None


class Mailbox(models.Model):
    """How far an IMAP folder has been read, and whether that works."""

    name = models.CharField(max_length=500, unique=True)
    # A server numbers its mails anew when it changes this.
    uid_validity = models.BigIntegerField(default=0)
    last_uid = models.BigIntegerField(default=0)
    problem = models.TextField(blank=True)
    failing_since = models.DateTimeField(null=True, blank=True)
    told_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        verbose_name_plural = "mailboxes"

    def __str__(self) -> str:
        return self.name

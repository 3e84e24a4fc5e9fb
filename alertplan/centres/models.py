from collections.abc import Iterator
from zoneinfo import ZoneInfo

from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _


class CentreKind(models.TextChoices):
    CENTRE = "centre", _("alert centre")
    SECRETARIAT = "secretariat", _("secretariat")
    OBSERVER = "observer", _("observer")  # gets copies and files nothing: a ministry, say
    INSTITUTE = "institute", _("model institute")
    SERVICE = "service", _("regional service")


class Centre(models.Model):
    """An organisation that sends or gets messages under one plan."""

    plan = models.SlugField()
    code = models.CharField(max_length=32)
    kind = models.CharField(max_length=16, choices=CentreKind, default=CentreKind.CENTRE)
    name = models.CharField(max_length=200)
    city = models.CharField(max_length=100, blank=True)
    language = models.CharField(max_length=8, default="en")  # of notices; one of LANGUAGES
    time_zone = models.CharField(max_length=64, default="UTC")
    # The alert centre that an institute or a regional service works for.
    parent = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="services"
    )
    position = models.PositiveSmallIntegerField(default=0)
    is_active = models.BooleanField(default=True)

    class Meta:
        ordering = ["plan", "position", "code"]
        constraints = [models.UniqueConstraint(fields=["plan", "code"], name="one_centre_a_code")]

    def __str__(self) -> str:
        return f"{self.code} {self.city}" if self.city else self.name

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    def address_on(self, channel: "Channel") -> str:
        """The first address on a channel, or "". Uses prefetched contacts."""
        return next(self._addresses(channel), "")

    @property
    def number_to_ring(self) -> str:
        return next(self._addresses(Channel.VOICE, Channel.SMS), "")

    def _addresses(self, *channels: "Channel") -> Iterator[str]:
        active = [contact for contact in self.contacts.all() if contact.is_active]
        return (c.address for channel in channels for c in active if c.channel == channel)


class Channel(models.TextChoices):
    """In the order in which they stand in for one another, unless a centre ranks its own."""

    EMAIL = "email", _("e-mail")
    FAX = "fax", _("fax")
    SMS = "sms", _("SMS")
    MMS = "mms", _("MMS")
    VOICE = "voice", _("telephone")
    WEBHOOK = "webhook", _("webhook")


class Contact(models.Model):
    """One way to reach a centre: a mail address, a number in E.164 form, or a URL."""

    centre = models.ForeignKey(Centre, models.CASCADE, related_name="contacts")
    channel = models.CharField(_("channel"), max_length=16, choices=Channel)
    address = models.CharField(_("address or number"), max_length=500)
    label = models.CharField(_("label"), max_length=100, blank=True)
    rank = models.PositiveSmallIntegerField(_("rank"), default=1)
    secret = models.CharField(max_length=100, blank=True)  # signs a webhook
    # Deliveries refer to a contact for good, so it is switched off and never deleted.
    is_active = models.BooleanField(default=True)

    class Meta:
        ordering = ["rank", "id"]
        constraints = [
            models.UniqueConstraint(
                fields=["centre", "channel", "address"], name="one_contact_an_address"
            )
        ]

    def __str__(self) -> str:
        return f"{self.get_channel_display()} {self.address}"

    @property
    def precedence(self) -> tuple[int, int, int]:
        """The key that puts a centre's contacts in order: by rank, then by channel."""
        return self.rank, Channel.values.index(self.channel), self.pk


class Role(models.TextChoices):
    OFFICER = "officer", _("duty officer")
    ADMINISTRATOR = "administrator", _("centre administrator")
    SECRETARIAT = "secretariat", _("secretariat")
    OPERATOR = "operator", _("operator")


class Person(AbstractUser):
    """Someone at one centre, or an operator, who runs the system and belongs to none."""

    centre = models.ForeignKey(Centre, models.PROTECT, null=True, blank=True, related_name="people")
    role = models.CharField(_("role"), max_length=16, choices=Role, default=Role.OFFICER)
    name = models.CharField(_("name"), max_length=150, blank=True)
    # Part of a password link's signature, so that a new link ends the earlier ones.
    link_issued_at = models.DateTimeField(null=True, blank=True)
    second_factor_since = models.DateTimeField(null=True, blank=True)
    first_name = None  # type: ignore[assignment]
    last_name = None  # type: ignore[assignment]

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=models.Q(role=Role.OPERATOR, centre__isnull=True)
                | (~models.Q(role=Role.OPERATOR) & models.Q(centre__isnull=False)),
                name="only_operators_have_no_centre",
            )
        ]

    def __str__(self) -> str:
        return self.name or self.username

    def get_full_name(self) -> str:
        return str(self)

    def get_short_name(self) -> str:
        return str(self)

    @property
    def is_secretariat(self) -> bool:
        return self.role == Role.SECRETARIAT

    @property
    def is_operator(self) -> bool:
        return self.role == Role.OPERATOR


class ApiToken(models.Model):
    """Stands for one person in the API. Only its hash is kept."""

    person = models.ForeignKey(Person, models.CASCADE, related_name="tokens")
    digest = models.CharField(max_length=64, unique=True)
    label = models.CharField(_("label"), max_length=100, blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    revoked_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return self.label or str(self.person)


class LinkMail(models.Model):
    """A password link that is to go to a person by e-mail. It is owed while `due_at` is set."""

    person = models.ForeignKey(Person, models.CASCADE, related_name="link_mails")
    inviter = models.CharField(max_length=150, blank=True)  # none where a visitor asked
    asked_at = models.DateTimeField()
    due_at = models.DateTimeField(null=True, blank=True, db_index=True)
    sent_at = models.DateTimeField(null=True, blank=True)
    problem = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"link for {self.person}"


class Change(models.Model):
    """One line in the log: something was done to a contact or an account."""

    event = models.CharField(max_length=32)
    details = models.JSONField(default=dict)
    centre = models.ForeignKey(Centre, models.PROTECT, null=True, related_name="changes")
    contact = models.ForeignKey(Contact, models.PROTECT, null=True, related_name="+")
    person = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    by_name = models.CharField(max_length=150, blank=True)
    happened_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.event

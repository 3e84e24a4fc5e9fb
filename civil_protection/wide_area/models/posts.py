from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from civil_protection.wide_area.models.territory import District, Municipality, Office
from messaging.delivery.models import Letter
from messaging.models import Document


class Post(models.Model):
    """A command post from one registration to its stand-down. The next storm has a new row."""

    class State(models.TextChoices):
        REGISTERED = "registered", _("registered")
        ACTIVE = "active", _("active")
        STOOD_DOWN = "stood_down", _("stood down")

    office = models.ForeignKey(Office, models.PROTECT, related_name="posts")
    district = models.ForeignKey(District, models.PROTECT, related_name="posts")
    state = models.CharField(max_length=12, choices=State, default=State.REGISTERED)

    area = models.ManyToManyField(Municipality, related_name="+")
    telephone = models.CharField(max_length=20, blank=True)
    fax = models.CharField(max_length=20, blank=True)
    radio = models.CharField(max_length=100, blank=True)
    suspended_by = models.CharField(max_length=150)
    ready_at = models.DateTimeField()
    checks = models.JSONField(default=dict)  # each step after activation, and whether it worked
    stood_down_at = models.DateTimeField(null=True, blank=True)
    reinstated_by = models.CharField(max_length=150, blank=True)

    by_fax = models.BooleanField(default=False)
    packet_minutes = models.PositiveSmallIntegerField(default=5)
    last_packet = models.PositiveIntegerField(default=0)
    # Both are set only while it is active and on fax.
    packet_at = models.DateTimeField(null=True, blank=True)
    overview_due_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["office"], condition=~models.Q(state="stood_down"), name="one_post_at_once"
            )
        ]

    def __str__(self) -> str:
        return str(self.office)

    def get_absolute_url(self) -> str:
        return reverse("wide_area:post", args=[self.pk])

    @property
    def is_active(self) -> bool:
        return self.state == self.State.ACTIVE

    @property
    def has_stood_down(self) -> bool:
        return self.state == self.State.STOOD_DOWN


class Packet(models.Model):
    """One fax of incidents. Sent again, it is the same document under the same number."""

    post = models.ForeignKey(Post, models.PROTECT, related_name="packets")
    number = models.PositiveIntegerField(null=True, blank=True)  # an overview has none
    document = models.ForeignKey(Document, models.PROTECT, related_name="+")
    is_urgent = models.BooleanField(default=False)
    packed_at = models.DateTimeField()
    letter = models.ForeignKey(Letter, models.PROTECT, null=True, related_name="+")  # the latest
    sendings = models.PositiveIntegerField(default=0)
    read_out_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["post", "number"], name="one_packet")]

    def __str__(self) -> str:
        return str(_("Packet %d") % self.number if self.number else _("Overview"))

    @property
    def topic(self) -> str:
        return f"wide-area:packet:{self.pk}"

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from alertplan.centres.models import Centre
from civil_protection.wide_area.models.posts import Packet, Post
from civil_protection.wide_area.models.territory import (
    ControlCentre,
    District,
    Municipality,
    Resource,
)
from messaging.models.append_only import AppendOnly


class Priority(models.IntegerChoices):
    LIFE = 1, _("1: life at risk, or fire alarm")
    URGENT = 2, _("2: urgent")
    CAN_WAIT = 3, _("3: can wait")


class Status(models.TextChoices):
    WAITING = "waiting", _("waiting")
    DISPATCHED = "dispatched", _("dispatched")
    ON_SITE = "on_site", _("on site")
    DONE = "done", _("done")
    MERGED = "merged", _("merged")


IS_OPEN = models.Q(closed_at=None)
UNACKNOWLEDGED = IS_OPEN & models.Q(priority=1, acknowledged_at=None)


class Incident(models.Model):
    """One call for help. Its owner is its post, or else the control centre."""

    control = models.ForeignKey(ControlCentre, models.PROTECT, related_name="incidents")
    number = models.PositiveIntegerField()
    post = models.ForeignKey(Post, models.PROTECT, null=True, blank=True, related_name="incidents")
    # The fax that brought it to its post, or to the last post that had it.
    packet = models.ForeignKey(
        Packet, models.PROTECT, null=True, blank=True, related_name="incidents"
    )

    priority = models.PositiveSmallIntegerField(choices=Priority)
    what = models.CharField(max_length=200)
    address = models.CharField(max_length=200)
    address_key = models.TextField()
    municipality = models.ForeignKey(
        Municipality, models.PROTECT, null=True, blank=True, related_name="incidents"
    )
    place = models.CharField(max_length=100, blank=True)  # the municipality as it was given
    lat = models.FloatField(null=True, blank=True)
    lon = models.FloatField(null=True, blank=True)
    caller = models.CharField(max_length=200, blank=True)
    details = models.TextField(blank=True)

    recorded_at = models.DateTimeField()
    recorded_by = models.ForeignKey(Centre, models.PROTECT, related_name="+")
    key = models.CharField(max_length=200, blank=True)  # makes handing it in safe to repeat
    fingerprint = models.CharField(max_length=64)

    status = models.CharField(max_length=12, choices=Status, default=Status.WAITING)
    closed_at = models.DateTimeField(null=True, blank=True)
    merged_into = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="duplicates"
    )
    acknowledged_at = models.DateTimeField(null=True, blank=True)
    repeat_at = models.DateTimeField(null=True, blank=True, db_index=True)
    repeats = models.PositiveIntegerField(default=0)

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(fields=["control", "number"], name="one_site_a_number"),
            models.UniqueConstraint(
                fields=["recorded_by", "key"], condition=~models.Q(key=""), name="handed_in_once"
            ),
        ]
        indexes = [models.Index(fields=["control", "post"], condition=IS_OPEN, name="open_sites")]

    def __str__(self) -> str:
        return f"{_('No. %d') % self.number}: {self.what}"

    def get_absolute_url(self) -> str:
        return reverse("wide_area:incident", args=[self.number])

    @property
    def is_open(self) -> bool:
        return self.closed_at is None

    @property
    def is_unacknowledged(self) -> bool:
        return self.is_open and self.priority == Priority.LIFE and self.acknowledged_at is None

    @property
    def owner(self) -> Centre:
        return self.post.office.centre if self.post else self.control.centre

    @property
    def where(self) -> str:
        town = self.municipality.name if self.municipality else self.place
        return f"{self.address}, {town}" if town else self.address

    @property
    def resources_out(self) -> list[Resource]:
        """Uses prefetched assignments."""
        return [each.resource for each in self.assignments.all() if each.released_at is None]

    @property
    def tone(self) -> str:
        return {1: "danger", 2: "warn"}.get(self.priority, "info")


class Assignment(models.Model):
    incident = models.ForeignKey(Incident, models.PROTECT, related_name="assignments")
    resource = models.ForeignKey(Resource, models.PROTECT, related_name="assignments")
    assigned_at = models.DateTimeField()
    released_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["resource"], condition=models.Q(released_at=None), name="one_job_at_once"
            )
        ]

    def __str__(self) -> str:
        return str(self.resource)


class HelpRequest(models.Model):
    """A post asks the control centre for resources from another area."""

    post = models.ForeignKey(Post, models.PROTECT, related_name="requests")
    need = models.CharField(max_length=500)
    asked_at = models.DateTimeField()
    answer = models.TextField(blank=True)
    answered_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.need

    def get_absolute_url(self) -> str:
        return reverse("wide_area:request", args=[self.pk])


class Entry(AppendOnly):
    """A line of the log. It is worded when it is shown."""

    control = models.ForeignKey(ControlCentre, models.PROTECT, related_name="+")
    district = models.ForeignKey(District, models.PROTECT, null=True, related_name="+")
    post = models.ForeignKey(Post, models.PROTECT, null=True, related_name="+")
    incident = models.ForeignKey(Incident, models.PROTECT, null=True, related_name="+")
    event = models.CharField(max_length=32)
    details = models.JSONField(default=dict)
    by_name = models.CharField(max_length=400, blank=True)
    happened_at = models.DateTimeField(db_index=True)

    class Meta:
        ordering = ["id"]
        verbose_name_plural = "entries"

    def __str__(self) -> str:
        return self.event

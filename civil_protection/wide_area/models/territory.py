"""What a control centre looks after, and who is there. A `key` is the folded name."""

from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from alertplan.centres.models import Centre


class ControlCentre(models.Model):
    """Every act in its territory takes this row's lock."""

    centre = models.OneToOneField(Centre, models.PROTECT, related_name="+")
    notifications = models.JSONField()  # occasion → duty → call
    report_minutes = models.PositiveSmallIntegerField(default=30)
    last_number = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return self.centre.name


class Stage(models.IntegerChoices):
    NONE = 0, _("Everyday service")
    ONE = 1, _("Stage 1: slightly more calls")
    TWO = 2, _("Stage 2: a spreading situation")
    THREE = 3, _("Stage 3: disaster, or the district commands")


class District(models.Model):
    control = models.ForeignKey(ControlCentre, models.PROTECT, related_name="districts")
    name = models.CharField(max_length=100)
    key = models.TextField()
    stage = models.PositiveSmallIntegerField(choices=Stage, default=Stage.NONE)
    stage_since = models.DateTimeField(null=True, blank=True)
    is_staffed = models.BooleanField(default=False)  # its situation centre
    # Those called at this stage.
    called: "models.ManyToManyField[Office, Any]" = models.ManyToManyField(
        "Office", blank=True, related_name="+"
    )
    report_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["key"]
        constraints = [models.UniqueConstraint(fields=["control", "key"], name="one_district")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("wide_area:district", args=[self.pk])


class Municipality(models.Model):
    district = models.ForeignKey(District, models.PROTECT, related_name="municipalities")
    name = models.CharField(max_length=100)
    key = models.TextField()
    code = models.CharField(max_length=12, blank=True)  # the official one: AGS or ARS
    lat = models.FloatField(null=True, blank=True)
    lon = models.FloatField(null=True, blank=True)
    ric = models.CharField(max_length=7, blank=True)  # pages all its stations
    base_alarm_at = models.DateTimeField(null=True, blank=True)
    # The active post. While there is one, the standing response order is off.
    post = models.ForeignKey(
        "Post", models.PROTECT, null=True, blank=True, related_name="commanded"
    )

    class Meta:
        ordering = ["key"]
        verbose_name_plural = "municipalities"
        constraints = [models.UniqueConstraint(fields=["district", "key"], name="one_municipality")]

    def __str__(self) -> str:
        return self.name


class FireDistrict(models.Model):
    municipality = models.ForeignKey(Municipality, models.PROTECT, related_name="fire_districts")
    name = models.CharField(max_length=100)
    key = models.TextField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["municipality", "key"], name="one_fire_district")
        ]

    def __str__(self) -> str:
        return self.name


class Resource(models.Model):
    """A vehicle or a crew, named by its call sign."""

    control = models.ForeignKey(ControlCentre, models.PROTECT, related_name="resources")
    fire_district = models.ForeignKey(FireDistrict, models.PROTECT, related_name="resources")
    name = models.CharField(max_length=100)
    key = models.TextField()
    kind = models.CharField(max_length=100, blank=True)
    in_service = models.BooleanField(default=True)
    lent_to = models.ForeignKey(
        "Post", models.PROTECT, null=True, blank=True, related_name="borrowed"
    )

    class Meta:
        ordering = ["key"]
        constraints = [models.UniqueConstraint(fields=["control", "key"], name="one_call_sign")]

    def __str__(self) -> str:
        return f"{self.name} ({self.kind})" if self.kind else self.name


class Duty(models.TextChoices):
    CONTROL_CENTRE = "control_centre", _("control centre")
    FIRE_CHIEF = "fire_chief", _("fire chief")
    COMMAND_POST = "command_post", _("command post")
    DISTRICT_INSPECTOR = "district_inspector", _("district fire inspector")
    STATE_INSPECTOR = "state_inspector", _("state fire inspector")
    SITUATION_CENTRE = "situation_centre", _("district situation centre")


class Office(models.Model):
    """The part that an organisation plays. Its centre has the contacts and the people."""

    centre = models.OneToOneField(Centre, models.PROTECT, related_name="wide_area_office")
    control = models.ForeignKey(ControlCentre, models.PROTECT, related_name="offices")
    duty = models.CharField(max_length=20, choices=Duty)
    district = models.ForeignKey(District, models.PROTECT, null=True, blank=True)
    municipality = models.ForeignKey(Municipality, models.PROTECT, null=True, blank=True)
    ric = models.CharField(max_length=7, blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.centre.name

    @property
    def is_control(self) -> bool:
        return self.duty == Duty.CONTROL_CENTRE

    @property
    def can_command(self) -> bool:
        return self.duty in (Duty.COMMAND_POST, Duty.SITUATION_CENTRE)

    @property
    def has_a_board(self) -> bool:
        return self.is_control or self.can_command

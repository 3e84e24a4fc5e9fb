import secrets
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from messaging.models import Incident
from messaging.models.append_only import AppendOnly
from rivers.vocabulary import Group, Kind

# What an incident can count as, the gravest first.
GRAVITY = (Kind.WARNING, Kind.INFORMATION, Kind.THRESHOLD, Kind.SEARCH)


class Cause(models.TextChoices):
    """The report forms' own options for `event`, and two for the rest."""

    ACCIDENT = "accident", _("accident")
    PLANT_FAILURE = "plant_failure", _("plant failure")
    INDUSTRIAL = "industrial", _("industry")
    MINING = "mining", _("mining")
    NAVIGATION = "navigation", _("shipping")
    ROAD_OR_RAIL = "road_or_rail", _("road or rail")
    PIPELINE = "pipeline", _("pipeline")
    WASTE_WATER = "waste_water", _("waste water")
    RAISED_CONCENTRATION = "raised_concentration", _("raised concentration")
    OTHER = "other", pgettext_lazy("cause", "other")
    UNKNOWN = "unknown", pgettext_lazy("cause", "not known")


def new_stamp() -> int:
    return secrets.randbits(31)


class Case(models.Model):
    """An incident as the statistics count it, or one of an earlier year that was imported."""

    class Source(models.TextChoices):
        PLATFORM = "platform", _("filed here")
        IMPORTED = "imported", _("imported")
        INVENTED = "invented", _("invented sample")

    plan_id = models.SlugField()
    source = models.CharField(max_length=8, choices=Source)
    incident = models.OneToOneField(Incident, models.PROTECT, null=True, blank=True)
    import_key = models.CharField(max_length=64, blank=True)  # recognises a row imported before
    reference = models.CharField(max_length=200, blank=True)
    title = models.CharField(max_length=200, blank=True)
    # In the plan's time zone.
    day = models.DateField()
    year = models.PositiveSmallIntegerField()
    centre = models.CharField(max_length=100, blank=True)  # a code; history may name a former one
    substance = models.CharField(max_length=300, blank=True)
    was_searched = models.BooleanField(default=False)

    # The classification. What `corrected` names is no longer derived or imported.
    kind = models.CharField(_("kind"), max_length=32, choices=[(k, k.label) for k in GRAVITY])
    river = models.CharField(_("river"), max_length=100, blank=True)  # an id, or else a name
    group = models.CharField(_("substance group"), max_length=16, choices=Group)
    cause = models.CharField(_("cause"), max_length=32, choices=Cause)
    risk_index = models.FloatField(_("water risk index"), null=True, blank=True)
    is_counted = models.BooleanField(_("counts in the statistics"), default=True)
    corrected = models.JSONField(default=list)

    messages = models.JSONField(default=list)  # [year, month, kind, sender] for each
    waits = models.JSONField(default=list)  # the seconds that each confirmation took
    on_time = models.PositiveIntegerField(default=0)
    unconfirmed = models.PositiveIntegerField(default=0)  # although the deadline had passed
    last_year = models.PositiveSmallIntegerField()  # of its messages
    # New with each change, so that the sum of all tells whether counts still hold.
    stamp = models.PositiveIntegerField(default=new_stamp)

    class Meta:
        ordering = ["day", "id"]
        indexes = [
            models.Index(fields=["plan_id", "year", "stamp"], name="cases_by_year"),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["plan_id", "import_key"],
                condition=~models.Q(import_key=""),
                name="a_row_is_imported_once",
            )
        ]

    def __str__(self) -> str:
        return f"{self.reference} {self.title}".strip() or f"{self.day:%d.%m.%Y}"

    def save(self, *args: Any, **options: Any) -> None:
        self.stamp = new_stamp()
        super().save(*args, **options)

    def take(self, **values: object) -> None:
        """Set what was derived or imported, except where the secretariat knows better."""
        for name, value in values.items():
            if name not in self.corrected:
                setattr(self, name, value)


class Correction(AppendOnly):
    case = models.ForeignKey(Case, models.CASCADE, related_name="corrections")
    changes = models.JSONField()  # [field, before, after] for each
    reason = models.TextField(blank=True)
    by_name = models.CharField(max_length=150)
    corrected_at = models.DateTimeField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.case} by {self.by_name}"

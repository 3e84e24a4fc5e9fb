from decimal import Decimal
from functools import cached_property

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from alertplan.centres.models import Centre, Person
from alertplan.reading.numbers import Number
from messaging.filing.models import Draft
from rivers.places import Place
from rivers.schema.thresholds import Limit
from rivers.thresholds.limits import write_limit, write_value
from rivers.vocabulary import Bank
from rivers.wording import in_language


class Station(models.Model):
    plan = models.SlugField()
    code = models.SlugField()
    name = models.CharField(max_length=100)
    aliases = models.JSONField(default=list, blank=True)  # what else files call it
    centre = models.ForeignKey(Centre, models.PROTECT, related_name="stations")
    river = models.SlugField()
    km = models.FloatField(null=True, blank=True)
    km_system = models.SlugField(blank=True)
    bank = models.CharField(max_length=8, choices=Bank, blank=True)
    is_unverified = models.BooleanField(default=False)
    # Values refer to a station for good, so it is switched off and never deleted.
    is_active = models.BooleanField(default=True)
    # A station of the plan follows the plan's file until someone edits it on its page.
    follows_plan = models.BooleanField(default=False)
    last_received_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["plan", "code"], name="one_station_a_code")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("station", args=[self.code])

    @property
    def names(self) -> list[str]:
        return [self.code, self.name, *self.aliases]

    @property
    def place(self) -> Place:
        return Place(self.river, self.km, self.km_system or None, self.bank or None)


class Batch(models.Model):
    """The values of one file or one request. They count only while it `is_in_force`.

    That is what makes an import all or nothing. One long transaction would do the same, but on
    SQLite no warning could be sent until it ended.
    """

    plan = models.SlugField()
    file_name = models.CharField(max_length=255, blank=True)  # empty for the API
    by = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")
    received_at = models.DateTimeField()
    size = models.PositiveIntegerField(default=0)  # stays 0 until every value is written
    is_in_force = models.BooleanField(default=False)
    taken_back_by = models.ForeignKey(
        Person, models.PROTECT, null=True, blank=True, related_name="+"
    )

    class Meta:
        verbose_name_plural = "batches"
        indexes = [
            models.Index(fields=["received_at"], condition=models.Q(size=0), name="unfinished")
        ]

    def __str__(self) -> str:
        return self.file_name


class Value(models.Model):
    batch = models.ForeignKey(Batch, models.DO_NOTHING, related_name="values")
    station = models.ForeignKey(Station, models.PROTECT, db_index=False, related_name="values")
    parameter = models.CharField(max_length=50)
    measured_at = models.DateTimeField()
    number = models.FloatField()  # in the base unit of its kind, such as µg/l
    qualifier = models.CharField(max_length=3, blank=True)

    class Meta:
        indexes = [models.Index(fields=["station", "parameter", "measured_at"], name="series")]

    def __str__(self) -> str:
        return f"{self.parameter} {self.qualifier}{self.number}"


class Episode(models.Model):
    """One parameter beyond its limit at one station for a while, and the one alert about it."""

    station = models.ForeignKey(Station, models.PROTECT, related_name="episodes")
    centre = models.ForeignKey(Centre, models.PROTECT, related_name="+")
    parameter = models.CharField(max_length=50)
    # As the plan had them, so that an alert still reads the same after the plan has changed.
    names = models.JSONField()
    limit_json = models.JSONField()
    is_binding = models.BooleanField()
    is_unverified = models.BooleanField()

    started_at = models.DateTimeField()
    last_beyond_at = models.DateTimeField()
    ended_at = models.DateTimeField(null=True, blank=True)
    worst_number = models.CharField(max_length=64)  # in the unit of the limit
    worst_qualifier = models.CharField(max_length=3, blank=True)
    worst_at = models.DateTimeField()

    alerted_at = models.DateTimeField()
    repeat_at = models.DateTimeField(null=True, blank=True, db_index=True)
    repeats = models.PositiveIntegerField(default=0)
    acknowledged_at = models.DateTimeField(null=True, blank=True)
    acknowledged_by = models.ForeignKey(
        Person, models.PROTECT, null=True, blank=True, related_name="+"
    )
    draft = models.ForeignKey(Draft, models.SET_NULL, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.station}: {self.name} {self.worst_text}"

    def get_absolute_url(self) -> str:
        return reverse("measurement_alert", args=[self.pk])

    @property
    def name(self) -> str:
        return in_language(self.names)

    @cached_property
    def limit(self) -> Limit:
        return Limit.model_validate(self.limit_json)

    @property
    def limit_text(self) -> str:
        return write_limit(self.limit)

    @property
    def worst(self) -> Number:
        return Number(Decimal(self.worst_number), self.worst_qualifier)  # type: ignore[arg-type]

    @property
    def worst_text(self) -> str:
        return write_value(self.worst, self.limit.unit)

    @property
    def is_waiting(self) -> bool:
        """Sending the prepared message says as much as acknowledging."""
        return self.acknowledged_at is None and not (self.draft and self.draft.sent_as_id)


class Unmatched(models.Model):
    """A name that came with values and meant nothing here. Nobody reads a machine's response."""

    class Kind(models.TextChoices):
        STATION = "station", _("unknown station")
        PARAMETER = "parameter", _("parameter without a limit")

    plan = models.SlugField()
    kind = models.CharField(max_length=16, choices=Kind)
    name = models.CharField(max_length=200)
    example = models.CharField(max_length=200)
    seen_at = models.DateTimeField()

    class Meta:
        ordering = ["-kind", "name"]
        constraints = [
            models.UniqueConstraint(fields=["plan", "kind", "name"], name="one_unmatched_a_name")
        ]

    def __str__(self) -> str:
        return self.name

"""Who takes part: stations with their functions and senders, multipliers, and their areas."""

from django.db import models

from alertplan.centres.models import Centre, Contact, Person
from civil_protection.public_warning.vocabulary import Audience, Level, StationKind


class StoredArea(models.Model):
    key = models.CharField(max_length=12, unique=True)
    name = models.CharField(max_length=200)
    outline = models.JSONField()  # a GeoJSON geometry

    class Meta:
        ordering = ["key"]

    def __str__(self) -> str:
        return self.name


class Station(models.Model):
    centre = models.OneToOneField(Centre, models.PROTECT, related_name="warning_station")
    kind = models.CharField(max_length=16, choices=StationKind)
    # A municipality's district, or a district's full station.
    submits_to = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="+")
    twin = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="+")
    areas = models.ManyToManyField(StoredArea, blank=True, related_name="+")  # a new draft's area
    test_reminded_on = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.centre.name

    @property
    def is_central(self) -> bool:
        """Whether it needs nobody's release."""
        return self.kind in (StationKind.FULL, StationKind.FEDERAL)

    @property
    def with_twin(self) -> list["Station"]:
        return [self, self.twin] if self.twin else [self]


class Function(models.Model):
    """One line of an authority's table of who may order a warning."""

    station = models.ForeignKey(Station, models.PROTECT, related_name="functions")
    title = models.CharField(max_length=150)
    highest_level = models.PositiveSmallIntegerField(choices=Level)
    condition = models.CharField(max_length=200, blank=True)
    # Where its holder hears that the warning is out. It is switched off as a contact of the
    # station, and so gets nothing else.
    contact = models.ForeignKey(Contact, models.PROTECT, null=True, blank=True, related_name="+")
    is_active = models.BooleanField(default=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.title


class Sender(models.Model):
    """A person's right to send and release for their station."""

    person = models.OneToOneField(Person, models.CASCADE, related_name="warning_sender")

    def __str__(self) -> str:
        return str(self.person)


class Multiplier(models.Model):
    centre = models.OneToOneField(Centre, models.PROTECT, related_name="warning_multiplier")
    audience = models.CharField(max_length=24, choices=Audience)
    coverage = models.ManyToManyField(StoredArea, blank=True, related_name="+")  # none: everywhere
    gets_exercises = models.BooleanField(default=False)
    is_active = models.BooleanField(default=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.centre.name

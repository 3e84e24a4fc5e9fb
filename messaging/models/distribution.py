from django.db import models
from django.utils.translation import gettext_lazy as _

from alertplan.centres.models import Centre
from messaging.models.append_only import AppendOnly
from messaging.models.message import Message


class Unit(models.TextChoices):
    SERVICE = "service", _("regional service")
    WATERWORKS = "waterworks", _("waterworks")
    EXPERT = "expert", _("expert unit")
    DECISION = "decision", _("decision unit")


class Subscription(models.Model):
    """One line of a centre's distribution list. The centre is the service's parent."""

    service = models.OneToOneField(Centre, models.PROTECT, related_name="subscription")
    unit = models.CharField(max_length=16, choices=Unit, default=Unit.SERVICE)
    kinds = models.JSONField(default=list, blank=True)  # empty means every kind
    # The stretch of the main river in which a pollution concerns it. Either end may be open.
    from_km = models.FloatField(null=True, blank=True)
    to_km = models.FloatField(null=True, blank=True)
    km_system = models.CharField(max_length=16, blank=True)
    gets_exercises = models.BooleanField(default=False)
    is_active = models.BooleanField(default=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.service.name


class PassedOn(AppendOnly):
    """A message went to a service by its centre's list. The service may then read it."""

    message = models.ForeignKey(Message, models.PROTECT, related_name="passed_on")
    service = models.ForeignKey(Centre, models.PROTECT, related_name="+")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["message", "service"], name="passed_on_once")
        ]

    def __str__(self) -> str:
        return f"{self.message} to {self.service}"

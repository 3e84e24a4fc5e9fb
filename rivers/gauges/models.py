from django.db import models


class Gauge(models.Model):
    """A gauge with its latest values. Each value has its own time, and either may be missing."""

    uuid = models.CharField(max_length=64, unique=True)
    water = models.CharField(max_length=40, db_index=True)  # as the service names it, in capitals
    name = models.CharField(max_length=255)
    km = models.FloatField()
    level = models.FloatField(null=True, blank=True)  # cm
    level_at = models.DateTimeField(null=True, blank=True)
    discharge = models.FloatField(null=True, blank=True)  # m³/s
    discharge_at = models.DateTimeField(null=True, blank=True)
    fetched_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.name

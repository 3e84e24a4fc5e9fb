from django.db import models


class Heartbeat(models.Model):
    """One row: when a worker last swept."""

    beat_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.beat_at.isoformat()


class Mark(models.Model):
    """Something that is true of this database as a whole, for as long as its row exists."""

    class Name(models.TextChoices):
        DEMO = "demo"  # it holds the sample data
        HELD = "held"  # it was restored, and does no background work until told to

    name = models.CharField(primary_key=True, max_length=16, choices=Name)
    set_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.name

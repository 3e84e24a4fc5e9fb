from django.db import models


class Heartbeat(models.Model):
    """One row: when a worker last swept."""

    beat_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.beat_at.isoformat()

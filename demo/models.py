from django.db import models


class Seeding(models.Model):
    """One row, committed with the sample data. It marks the database as a demo's."""

    seeded_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.seeded_at.isoformat()

from django.db import models
from django.utils import timezone


class PlanVersion(models.Model):
    """A plan as it was loaded. Never changed, so a sent message always reads as it did."""

    slug = models.SlugField()
    number = models.PositiveIntegerField()
    # The plan's files as JSON text, since PostgreSQL's jsonb would lose the order of keys.
    documents_json = models.TextField()
    digest = models.CharField(max_length=64)
    loaded_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["slug", "number"], name="one_version_a_number")
        ]

    def __str__(self) -> str:
        return f"{self.slug} {self.number}"

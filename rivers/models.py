import json
from functools import cached_property

from django.db import models
from django.utils import timezone

from rivers.plan_files import Documents, parse_plan
from rivers.schema.plan import Plan

_plans_by_digest: dict[str, Plan] = {}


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

    @cached_property
    def documents(self) -> Documents:
        documents: Documents = json.loads(self.documents_json)
        return documents

    @property
    def plan(self) -> Plan:
        if self.digest not in _plans_by_digest:
            _plans_by_digest[self.digest] = parse_plan(self.documents)
        return _plans_by_digest[self.digest]

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from alertplan.centres.models import Centre
from messaging.filing.models import Draft
from messaging.models import Attachment, Incident
from messaging.models.append_only import AppendOnly
from rivers.plan_store import current_version
from rivers.schema.plan import Plan
from rivers.vocabulary import Kind


class State(models.TextChoices):
    SCHEDULED = "scheduled", pgettext_lazy("exercise", "scheduled")
    STARTED = "started", _("waiting for the first message")
    RUNNING = "running", pgettext_lazy("exercise", "running")
    EVALUATED = "evaluated", pgettext_lazy("exercise", "evaluated")
    CANCELLED = "cancelled", pgettext_lazy("exercise", "called off")


class Exercise(models.Model):
    """The secretariat's scenario. At its time one centre is handed it, and a person sends it."""

    plan_id = models.SlugField()
    title = models.CharField(max_length=200)
    scenario = models.TextField(blank=True)
    starter = models.ForeignKey(Centre, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=32, choices=Kind, default=Kind.WARNING)
    report = models.JSONField(default=dict)  # fills the starter's draft
    has_all_clear = models.BooleanField(default=False)
    is_announced = models.BooleanField(default=False)
    starts_at = models.DateTimeField()

    state = models.CharField(max_length=16, choices=State, default=State.SCHEDULED)
    started_at = models.DateTimeField(null=True, blank=True)
    draft = models.ForeignKey(Draft, models.SET_NULL, null=True, blank=True, related_name="+")
    incident = models.OneToOneField(Incident, models.PROTECT, null=True, blank=True)
    evaluated_at = models.DateTimeField(null=True, blank=True)
    # The PDF as it went to the centres.
    evaluation = models.ForeignKey(
        Attachment, models.PROTECT, null=True, blank=True, related_name="+"
    )

    class Meta:
        ordering = ["-starts_at", "-id"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("exercise", args=[self.pk])

    @property
    def plan(self) -> Plan:
        return current_version(self.plan_id).plan

    def lock(self) -> None:
        self.refresh_from_db(from_queryset=Exercise.objects.select_for_update(no_key=True))


class Remark(AppendOnly):
    exercise = models.ForeignKey(Exercise, models.PROTECT, related_name="remarks")
    centre = models.ForeignKey(Centre, models.PROTECT, related_name="+")
    by_name = models.CharField(max_length=150)
    text = models.TextField()
    made_at = models.DateTimeField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.centre} on {self.exercise}"

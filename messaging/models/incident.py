from functools import cached_property

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from alertplan.centres.models import Centre
from rivers.plan_store import current_version
from rivers.schema.plan import Plan


class Ending(models.TextChoices):
    """How an incident, or one centre's part in it, came to an end."""

    MOVED_ON = "moved_on", _("the wave has moved on")
    DANGER_OVER = "danger_over", _("the danger is over")
    SENT_IN_ERROR = "sent_in_error", _("sent in error")
    STOOD_DOWN = "stood_down", _("nothing will cross the border")
    TRANSFERRED = "transferred", _("responsibility was transferred")
    RELEASED = "released", _("released by another centre's all-clear")
    SEARCH_ENDED = "search_ended", _("the search has ended")
    CLOSED = "closed", _("closed by its sender")
    CLOSED_BY_SECRETARIAT = "closed_by_secretariat", _("closed by the secretariat")
    NO_ALERT = "no_alert", _("informal, and no alert")


class Incident(models.Model):
    """One pollution, with every message about it. An informal exchange is kept as one too."""

    plan_id = models.SlugField()
    reference = models.CharField(max_length=200)
    year = models.PositiveSmallIntegerField()
    number = models.PositiveIntegerField()
    title = models.CharField(max_length=200)
    is_exercise = models.BooleanField(default=False)
    is_informal = models.BooleanField(default=False)
    opened_by = models.ForeignKey(Centre, models.PROTECT, related_name="+")
    opened_at = models.DateTimeField()
    closed_at = models.DateTimeField(null=True, blank=True)
    ending = models.CharField(max_length=32, choices=Ending, blank=True)
    needs_tally = models.BooleanField(default=True)  # statistics and search lack its latest act

    class Meta:
        ordering = ["-opened_at", "-id"]
        indexes = [
            models.Index(fields=["plan_id", "-opened_at", "-id"], name="incidents_by_age"),
            models.Index(
                fields=["plan_id"],
                condition=models.Q(closed_at__isnull=True),
                name="open_incidents",
            ),
            models.Index(
                fields=["plan_id"], condition=models.Q(needs_tally=True), name="incidents_to_tally"
            ),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["opened_by", "year", "is_exercise", "is_informal", "number"],
                name="one_incident_a_number",
            ),
            models.CheckConstraint(
                condition=models.Q(closed_at__isnull=True, ending="")
                | (models.Q(closed_at__isnull=False) & ~models.Q(ending="")),
                name="closed_incidents_say_why",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.reference} {self.title}"

    def get_absolute_url(self) -> str:
        return reverse("incident", args=[self.pk])

    @cached_property
    def plan(self) -> Plan:
        return current_version(self.plan_id).plan

    @property
    def is_open(self) -> bool:
        return self.closed_at is None

    @property
    def holders(self) -> list[Centre]:
        """Who holds the alarm now, in the plan's order. Uses prefetched holdings."""
        centres = [holding.centre for holding in self.holdings.all() if holding.ended_at is None]
        return sorted(centres, key=lambda centre: centre.position)

    def lock(self) -> None:
        """Wait for any other act on this incident, and read what it left.

        NO KEY lets workers go on adding journal entries that point at the row.
        """
        self.refresh_from_db(from_queryset=Incident.objects.select_for_update(no_key=True))
        if not self.needs_tally:
            self.needs_tally = True
            self.save(update_fields=["needs_tally"])


class Basis(models.TextChoices):
    """Why a centre holds an incident."""

    REPORT = "report", _("it made the first report")
    WARNING = "warning", _("it sent a warning")
    HANDED = "handed", _("the wave moved on to it")


class Holding(models.Model):
    """One centre's spell of responsibility for an incident."""

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="holdings")
    centre = models.ForeignKey(Centre, models.PROTECT, related_name="holdings")
    basis = models.CharField(max_length=8, choices=Basis)
    started_at = models.DateTimeField()
    remind_at = models.DateTimeField(null=True, blank=True, db_index=True)
    ended_at = models.DateTimeField(null=True, blank=True)
    ending = models.CharField(max_length=32, choices=Ending, blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["incident", "centre"],
                condition=models.Q(ended_at__isnull=True),
                name="a_centre_holds_once",
            )
        ]

    def __str__(self) -> str:
        return f"{self.centre} holds {self.incident}"


class Transfer(models.Model):
    """A holder's offer to another centre to take its place. It counts once that one agrees."""

    class State(models.TextChoices):
        OFFERED = "offered"
        ACCEPTED = "accepted"
        DECLINED = "declined"
        LAPSED = "lapsed"

    holding = models.ForeignKey(Holding, models.PROTECT, related_name="transfers")
    to = models.ForeignKey(Centre, models.PROTECT, related_name="transfers_offered")
    reason = models.TextField(blank=True)
    state = models.CharField(max_length=8, choices=State, default=State.OFFERED)
    offered_at = models.DateTimeField()

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["holding"], condition=models.Q(state="offered"), name="one_offer_at_a_time"
            )
        ]

    def __str__(self) -> str:
        return f"{self.holding.centre} to {self.to}"

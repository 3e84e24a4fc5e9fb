from django.db import models

from alertplan.centres.models import Centre
from messaging.models.recipient import new_token


class Announced(models.Model):
    """How far a centre's changes have been announced. Its lock keeps their ids in order."""

    centre = models.OneToOneField(Centre, models.CASCADE, related_name="announced")
    last_change = models.PositiveBigIntegerField()

    def __str__(self) -> str:
        return f"{self.centre} up to change {self.last_change}"


class Round(models.Model):
    """One check of all of a plan's contacts."""

    plan_id = models.SlugField()
    number = models.PositiveIntegerField()
    started_at = models.DateTimeField()
    started_by = models.CharField(max_length=150, blank=True)  # nobody, where it fell due

    class Meta:
        ordering = ["plan_id", "number"]
        constraints = [
            models.UniqueConstraint(fields=["plan_id", "number"], name="one_round_a_number")
        ]

    def __str__(self) -> str:
        return f"{self.plan_id} {self.number}"


class Question(models.Model):
    """One centre is asked whether its contacts are right."""

    round = models.ForeignKey(Round, models.PROTECT, related_name="questions")
    centre = models.ForeignKey(Centre, models.PROTECT, related_name="+")
    token = models.CharField(max_length=32, unique=True, default=new_token)
    times_asked = models.PositiveSmallIntegerField(default=0)
    ask_at = models.DateTimeField(null=True, blank=True, db_index=True)
    answered_at = models.DateTimeField(null=True, blank=True)
    answered_by = models.CharField(max_length=150, blank=True)
    correction = models.TextField(blank=True)  # what the centre says is wrong

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["round", "centre"], name="one_question_a_centre")
        ]

    def __str__(self) -> str:
        return f"{self.centre} in round {self.round}"

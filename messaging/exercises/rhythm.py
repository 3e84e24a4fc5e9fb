"""When a plan's next exercise is due, and reminding the secretariat of it."""

from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import Max, Min
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from alertplan.centres.models import Centre
from messaging import circulars
from messaging.delivery.models import Letter
from messaging.exercises.models import Exercise, State
from rivers.models import PlanVersion
from rivers.schema.plan import Plan

MONTH = timedelta(days=365 / 12)


def next_due(plan: Plan) -> datetime | None:
    """Counted from the last one that was run, or else from the day the plan was loaded."""
    if (months := plan.procedure.exercise.every_months) is None:
        return None
    run = Exercise.objects.filter(plan_id=plan.id, incident__isnull=False)
    last: datetime = (
        run.aggregate(at=Max("incident__opened_at"))["at"]
        or PlanVersion.objects.filter(slug=plan.id).aggregate(at=Min("loaded_at"))["at"]
    )
    return last + months * MONTH


@transaction.atomic
def remind_if_due(plan: Plan, *, now: datetime) -> None:
    """From a month before, and monthly, until one is scheduled."""
    due_at = next_due(plan)
    if due_at is None or now < due_at - MONTH:
        return
    locked = Centre.objects.select_for_update(no_key=True)
    secretariat, topic = locked.get(plan=plan.id, code=plan.secretariat), f"exercise-due:{plan.id}"
    if (
        Exercise.objects.filter(plan_id=plan.id, state=State.SCHEDULED).exists()
        or Letter.objects.filter(topic=topic, posted_at__gt=now - MONTH).exists()
    ):
        return
    with translation.override(secretariat.language):
        circulars.tell(
            secretariat,
            "exercise_due",
            _("An exercise is due by %s") % f"{due_at.astimezone(secretariat.zone):%d.%m.%Y}",
            _("None is scheduled. You can write its scenario here:"),
            path=reverse("exercises"),
            topic=topic,
            now=now,
        )

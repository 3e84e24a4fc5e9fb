from celery import shared_task
from django.utils import timezone

from messaging.exercises import rhythm, scheduling
from messaging.exercises.models import Exercise, State
from rivers.plan_store import current_version, plan_ids


@shared_task
def keep_time() -> None:
    now = timezone.now()
    for exercise in scheduling.due(now):
        scheduling.start(exercise, now=now)
    for exercise in Exercise.objects.filter(state=State.STARTED):
        scheduling.follow(exercise)
    for plan in plan_ids():
        rhythm.remind_if_due(current_version(plan).plan, now=now)

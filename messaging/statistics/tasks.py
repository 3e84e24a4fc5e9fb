from celery import shared_task
from django.utils import timezone

from alertplan.background import lanes
from messaging.statistics import tallying
from rivers.plan_store import plan_ids


@shared_task
def tally() -> None:
    lanes.drain("tally", _tally)


def _tally() -> bool:
    for plan in plan_ids():
        tallying.catch_up(plan, now=timezone.now())
    return False

"""Keeping the stored gauges up to date."""

import logging
from datetime import datetime, timedelta

from django.conf import settings
from django.db import transaction

from rivers.gauges import pegelonline
from rivers.gauges.models import Gauge
from rivers.plan_store import current_version, plan_ids

logger = logging.getLogger(__name__)

# Most gauges give a value every quarter of an hour.
EVERY = timedelta(minutes=10)
VALUES = ["water", "name", "km", "level", "level_at", "discharge", "discharge_at", "fetched_at"]


def refresh_if_due(*, now: datetime) -> None:
    """After a failure the old values stay, and show their age."""
    recent = Gauge.objects.filter(fetched_at__gt=now - EVERY, fetched_at__lte=now)
    if not settings.PEGELONLINE_URL or recent.exists():
        return
    plans = (current_version(plan).plan for plan in plan_ids())
    waters = sorted({water.pegelonline for plan in plans for water in plan.gauges.values()})
    if not waters:
        return
    try:
        gauges = pegelonline.fetch(settings.PEGELONLINE_URL, waters, now=now)
    except pegelonline.Unavailable as cause:
        logger.warning("No new values from PEGELONLINE: %s.", cause)
        return
    # In one order, so that two workers cannot lock each other out.
    gauges.sort(key=lambda gauge: gauge.uuid)
    with transaction.atomic():
        Gauge.objects.bulk_create(
            gauges, update_conflicts=True, unique_fields=["uuid"], update_fields=VALUES
        )
        Gauge.objects.exclude(uuid__in=[gauge.uuid for gauge in gauges]).delete()

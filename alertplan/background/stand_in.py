"""A Celery worker keeps the schedule itself while beat or Redis is down."""

import logging
from datetime import timedelta
from typing import Any

from celery import signals
from celery.worker.request import Request
from django.conf import settings
from django.utils import timezone

from alertplan.background import heartbeat, lanes
from alertplan.background.worker import Worker

logger = logging.getLogger(__name__)

MISSED_SWEEPS = 3


class StandIn:
    """Steps in when the heartbeat goes stale, and back when beat is heard again.

    A fresh heartbeat is no reason to step back: it may be this worker's own.
    """

    def __init__(self) -> None:
        self._is_standing_in = False
        self._worker = Worker(keeps_schedule=self.is_needed)

    def start(self) -> None:
        signals.task_received.connect(self._hear, weak=False)
        signals.worker_shutting_down.connect(lambda **_: lanes.closed.set(), weak=False)
        signals.worker_shutdown.connect(lambda **_: self._worker.stop(), weak=False)
        self._worker.start()

    def is_needed(self) -> bool:
        patience = timedelta(seconds=MISSED_SWEEPS * settings.SWEEP_SECONDS)
        if not self._is_standing_in and not heartbeat.worker_is_alive(
            timezone.now(), within=patience
        ):
            logger.warning("Nothing comes from beat. This worker keeps the schedule meanwhile.")
            self._is_standing_in = True
        return self._is_standing_in

    def _hear(self, request: Request, **_: Any) -> None:
        scheduled = {entry["task"] for entry in settings.CELERY_BEAT_SCHEDULE.values()}
        if self._is_standing_in and request.name in scheduled:
            logger.info("Beat keeps the schedule again.")
            self._is_standing_in = False

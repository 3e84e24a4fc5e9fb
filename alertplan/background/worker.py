"""A worker that needs no broker: the same Celery tasks and schedule, on this process's threads.

It is the whole of the embedded worker, and the part of a Celery worker that goes on without Redis.
"""

import gc
import logging
import os
import sys
import threading
from collections.abc import Callable, Mapping
from datetime import timedelta
from functools import partial
from typing import Any

from celery.schedules import crontab
from django.conf import settings
from django.utils.module_loading import autodiscover_modules

from alertplan.background import lanes
from alertplan.background.pool import Pool, run_guarded
from alertplan.background.signals import worker_started
from alertplan.celery import app

logger = logging.getLogger(__name__)

_workers_by_pid: dict[int, "Worker"] = {}  # by pid, since threads do not survive a fork


def in_this_process() -> "Worker | None":
    return _workers_by_pid.get(os.getpid())


class Worker:
    """Runs what it is woken for, and CELERY_BEAT_SCHEDULE whenever `keeps_schedule()` says so."""

    def __init__(self, *, keeps_schedule: Callable[[], bool] = lambda: True) -> None:
        self._keeps_schedule = keeps_schedule
        self._stopping = threading.Event()

    def start(self) -> None:
        autodiscover_modules("tasks")
        # After each query or packet, a thread waits this long behind a busy one. Python's default
        # of 5 ms would add up to most of a delivery's time.
        sys.setswitchinterval(0.0002)
        # What is loaded by now stays for good, and need not be searched for garbage again.
        gc.freeze()
        gc.set_threshold(10_000)
        entries = settings.CELERY_BEAT_SCHEDULE.values()
        # Each entry of the schedule keeps one thread, so the sweep never queues behind deliveries.
        self._pool = Pool("worker", threads=settings.WORKER_THREADS + len(entries))
        _workers_by_pid[os.getpid()] = self
        for entry in entries:
            self._pool.submit(partial(self._repeat, entry))
        self._pool.submit(partial(worker_started.send_robust, sender=Worker))

    def submit(self, task_name: str, *args: object) -> None:
        self._pool.submit(partial(_run_task, task_name, *args))

    def stop(self) -> None:
        """Let deliveries under way finish. One that does not is retried when its lease ends."""
        lanes.closed.set()
        self._stopping.set()
        logger.info("The worker is stopping. It first finishes the work under way.")
        self._pool.stop(grace_seconds=settings.STOP_GRACE_SECONDS)
        _workers_by_pid.pop(os.getpid(), None)
        lanes.closed.clear()

    def _repeat(self, entry: Mapping[str, Any]) -> None:
        schedule = entry["schedule"]
        run = partial(self._run_scheduled, entry)
        if not isinstance(schedule, crontab):
            run_guarded(run)
        while not self._stopping.wait(_seconds_until_next(schedule)):
            run_guarded(run)

    def _run_scheduled(self, entry: Mapping[str, Any]) -> None:
        if self._keeps_schedule():
            _run_task(entry["task"], *entry.get("args", ()), **entry.get("kwargs", {}))


def _seconds_until_next(schedule: float | timedelta | crontab) -> float:
    """An interval never reads the clock, so setting it back an hour does not pause the sweep."""
    if isinstance(schedule, crontab):
        schedule = schedule.remaining_estimate(app.now())
    return schedule.total_seconds() if isinstance(schedule, timedelta) else schedule


def _run_task(task_name: str, /, *args: object, **kwargs: object) -> None:
    app.tasks[task_name](*args, **kwargs)

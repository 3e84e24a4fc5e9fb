"""A worker that needs no broker: the same Celery tasks and schedule, on this process's threads.

It is the whole of the embedded worker, and the part of a Celery worker that goes on without Redis.
"""

import logging
import os
import threading
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from celery.schedules import maybe_schedule
from django.conf import settings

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
        app.loader.import_default_modules()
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
        schedule = maybe_schedule(entry["schedule"], app=app)
        run = partial(self._run_scheduled, entry)
        if interval := getattr(schedule, "seconds", None):
            # Waiting is monotonic: setting the clock back an hour must not pause the sweep.
            run_guarded(run)
            while not self._stopping.wait(interval):
                run_guarded(run)
        else:
            while not self._stopping.wait(schedule.remaining_estimate(app.now()).total_seconds()):
                run_guarded(run)

    def _run_scheduled(self, entry: Mapping[str, Any]) -> None:
        if self._keeps_schedule():
            _run_task(entry["task"], *entry.get("args", ()), **entry.get("kwargs", {}))


def _run_task(task_name: str, /, *args: object, **kwargs: object) -> None:
    app.tasks[task_name](*args, **kwargs)

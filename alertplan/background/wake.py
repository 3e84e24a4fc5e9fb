"""Telling a worker that there is work, without ever holding up the person who made it."""

import logging
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, lru_cache, partial

from django.conf import settings
from django.db import transaction

from alertplan.background import worker
from alertplan.background.pool import Pool
from alertplan.celery import app

logger = logging.getLogger(__name__)

SLOW_SECONDS = 0.03


def wake(task_name: str, *args: str | int) -> None:
    """Have a task run once the present transaction commits. Never raises and never waits.

    Where there is no worker to tell, nothing happens, and the next sweep finds the work.
    One transaction wakes each task once.
    """
    wake_up = _wake_up(task_name, args)
    if all(wake_up != pending for _, pending, _ in transaction.get_connection().run_on_commit):
        transaction.on_commit(wake_up, robust=True)


@contextmanager
def wake_if_slow(task_name: str, *args: str | int) -> Iterator[None]:
    """Bring another thread if the block has to wait. Quick work is done sooner by one alone."""
    timer = threading.Timer(SLOW_SECONDS, _wake_up(task_name, args))
    timer.daemon = True
    timer.start()
    try:
        yield
    finally:
        timer.cancel()


@lru_cache(maxsize=1000)
def _wake_up(task_name: str, args: tuple[str | int, ...]) -> Callable[[], None]:
    """The same function for the same task, by which `wake` knows that it is pending."""

    def wake_now() -> None:
        # A Celery worker keeps its own wake-ups too, so its sweep delivers even without Redis.
        if local_worker := worker.in_this_process():
            local_worker.submit(task_name, *args)
        elif settings.REDIS_URL:
            _publisher(os.getpid()).submit(partial(_publish, task_name, args))

    return wake_now


@cache
def _publisher(pid: int) -> Pool:
    """One for each process, since threads do not survive a fork."""
    return Pool("publisher", threads=1)


def _publish(task_name: str, args: tuple[str | int, ...]) -> None:
    try:
        app.send_task(task_name, args)
    except Exception as error:
        logger.warning("Redis did not take %s, so it waits for the sweep: %s", task_name, error)

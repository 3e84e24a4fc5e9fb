"""Telling a worker that there is work, without ever holding up the person who made it."""

import logging
import threading
import time
from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import lru_cache, partial

from django.conf import settings
from django.db import transaction

from alertplan.background import pool, worker
from alertplan.celery import app

logger = logging.getLogger(__name__)

SLOW_SECONDS = 0.03
HEAD_START_SECONDS = 0.015


def wake(task_name: str, *args: str | int) -> None:
    """Have a task run once the present transaction commits. Never raises and never waits.

    Where there is no worker to tell, nothing happens, and the next sweep finds the work.
    One transaction wakes each task once.
    """
    _once_on_commit(_wake_up(task_name, args))


def give_way() -> None:
    """Let the tasks woken so far have the interpreter to themselves for a moment after the commit.

    Python knows no priorities: beside two busy threads, a third takes three times as long.
    """
    if worker.in_this_process():
        _once_on_commit(_pause)


def wake_if_slow(task_name: str, *args: str | int) -> AbstractContextManager[None]:
    """Bring another thread if the block has to wait. Quick work is done sooner by one alone."""

    def watch(ended: threading.Event) -> None:
        if not ended.wait(SLOW_SECONDS):
            _wake_up(task_name, args)()

    return pool.alongside(watch)


def _once_on_commit(act: Callable[[], None]) -> None:
    if all(act != pending for _, pending, _ in transaction.get_connection().run_on_commit):
        transaction.on_commit(act, robust=True)


def _pause() -> None:
    time.sleep(HEAD_START_SECONDS)


@lru_cache(maxsize=1000)
def _wake_up(task_name: str, args: tuple[str | int, ...]) -> Callable[[], None]:
    """The same function for the same task, by which `wake` knows that it is pending."""

    def wake_now() -> None:
        # A Celery worker keeps its own wake-ups too, so its sweep delivers even without Redis.
        if local_worker := worker.in_this_process():
            local_worker.submit(task_name, *args)
        elif settings.REDIS_URL:
            pool.shared("publisher", threads=1).submit(partial(_publish, task_name, args))

    return wake_now


def _publish(task_name: str, args: tuple[str | int, ...]) -> None:
    try:
        app.send_task(task_name, args)
    except Exception as error:
        logger.warning("Redis did not take %s, so it waits for the sweep: %s", task_name, error)

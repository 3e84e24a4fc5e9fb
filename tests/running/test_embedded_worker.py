import queue
import sys
import threading
from datetime import timedelta

import pytest
from celery import shared_task
from celery.schedules import crontab
from django.db import connection, connections, transaction

from alertplan.background.wake import give_way, wake, wake_if_slow
from alertplan.background.worker import Worker
from alertplan.models import Heartbeat

pytestmark = pytest.mark.django_db(transaction=True)

heard = queue.Queue()
release = threading.Event()


@shared_task
def say(word):
    heard.put(word)


@shared_task
def crash():
    heard.put("crash")
    sys.exit("as bad as it gets")


@shared_task
def hang():
    release.wait(60)


@shared_task
def query():
    Heartbeat.objects.count()
    heard.put(connections[connection.alias])


def hear():
    return heard.get(timeout=60)


@pytest.fixture
def start_worker(settings):
    worker = Worker()
    settings.WORKER_THREADS = 1  # so that tasks run in order
    heard.queue.clear()
    release.clear()

    def start(**schedule):
        settings.CELERY_BEAT_SCHEDULE = schedule
        worker.start()

    yield start
    release.set()
    worker.stop()


def test_only_a_commit_wakes_the_worker(start_worker):
    start_worker()
    with transaction.atomic():
        wake(say.name, "rolled back")
        transaction.set_rollback(True)
    with transaction.atomic():
        wake(say.name, "committed")
    assert hear() == "committed"


def test_a_block_that_has_to_wait_wakes_a_task_and_a_quick_one_does_not(start_worker, monkeypatch):
    start_worker()
    with wake_if_slow(say.name, "slow"):
        assert hear() == "slow"
    monkeypatch.setattr("alertplan.background.wake.SLOW_SECONDS", 60)
    with wake_if_slow(say.name, "quick"):
        pass
    wake(say.name, "next")
    assert hear() == "next"


def test_the_head_start_is_given_once_and_between_the_wake_ups(start_worker, monkeypatch):
    start_worker()
    during_the_pause = []
    monkeypatch.setattr("alertplan.background.wake._pause", lambda: during_the_pause.append(hear()))
    with transaction.atomic():
        wake(say.name, "signal")
        give_way()
        wake(say.name, "form")
        give_way()
    assert (during_the_pause, hear()) == (["signal"], "form")


def test_a_wake_up_does_nothing_where_there_is_no_worker(start_worker):
    wake(say.name, "before")
    start_worker()
    wake(say.name, "after")
    assert hear() == "after"


def test_the_worker_logs_a_failed_task_and_goes_on(start_worker, caplog):
    start_worker()
    wake(crash.name)
    wake("no.such.task")
    wake(say.name, "still here")
    assert [hear(), hear()] == ["crash", "still here"]
    assert "as bad as it gets" in caplog.text
    assert "no.such.task" in caplog.text


def test_a_task_leaves_no_connection_to_a_server_open(start_worker, wait_until, monkeypatch):
    monkeypatch.setitem(connection.settings_dict, "CONN_MAX_AGE", 0)
    start_worker()
    wake(query.name)
    used = hear()
    assert wait_until(lambda: used.connection is None, "its connection to close")


def test_the_schedule_outlives_errors_and_a_busy_pool(start_worker):
    start_worker(often={"task": crash.name, "schedule": timedelta(milliseconds=10)})
    wake(hang.name)
    assert [hear() for _ in range(5)] == ["crash"] * 5


def test_a_crontab_entry_runs_at_its_time(start_worker, time_machine):
    time_machine.move_to("2026-11-01 05:59:59.9+00:00", tick=False)
    entry = {"task": say.name, "args": ["six"], "schedule": crontab(minute="0", hour="6")}
    start_worker(daily=entry)
    assert hear() == "six"

"""The Celery app, for `celery --app alertplan worker` and `celery --app alertplan beat`."""

import os
from typing import Any

from celery import Celery, signals

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "alertplan.settings")

app = Celery("alertplan", task_cls="alertplan.background.hold:UnlessHeld")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
app.set_default()  # "current" holds for one thread only


@signals.setup_logging.connect
def keep_djangos_logging(**_: Any) -> None:
    """Celery leaves logging alone once this signal has a receiver."""


@signals.worker_init.connect
@signals.beat_init.connect
def insist_on_redis(**_: Any) -> None:
    from django.conf import settings

    if not settings.REDIS_URL:
        raise SystemExit("REDIS_URL is not set. Without Redis, `alertplan serve` is the worker.")


@signals.worker_init.connect  # not worker_ready, which waits for Redis
def start_stand_in(**_: Any) -> None:
    from alertplan.background.stand_in import StandIn  # needs the models

    StandIn().start()

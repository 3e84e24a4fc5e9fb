"""A restored copy may stand beside the live system. It must neither send nor read its mailbox."""

from typing import Any

from celery import Task
from django.utils import timezone

from alertplan.background import heartbeat
from alertplan.models import Mark


def is_held() -> bool:
    return Mark.objects.filter(name=Mark.Name.HELD).exists()


def state_of_sending() -> str:
    """For the banner on every page."""
    if is_held():
        return "held"
    return "alive" if heartbeat.worker_is_alive(timezone.now()) else "stopped"


def release() -> bool:
    """False if nothing was held."""
    return bool(Mark.objects.filter(name=Mark.Name.HELD).delete()[0])


class UnlessHeld(Task):  # type: ignore[type-arg]  # generic only in its stubs
    """The base of every task, so that none can forget to ask."""

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        if is_held():
            heartbeat.beat(timezone.now())
            return None
        return super().__call__(*args, **kwargs)

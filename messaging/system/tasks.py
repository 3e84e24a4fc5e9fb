import logging

import requests
from celery import shared_task
from django.conf import settings
from django.utils import timezone

from alertplan.centres.permissions import command_line
from messaging.system.status import status_for

logger = logging.getLogger(__name__)

TIMEOUT_SECONDS = 10


@shared_task
def tell_the_monitor() -> None:
    """A dead system cannot report itself. So a sound one reports, and the monitor minds silence."""
    status = status_for(command_line(), now=timezone.now())
    if not status.worker_is_alive or status.is_late:
        logger.warning("The monitor gets no heartbeat: the sweep has stopped, or work is late.")
        return
    try:
        answer = requests.get(
            settings.HEARTBEAT_URL, timeout=TIMEOUT_SECONDS, allow_redirects=False
        )
    except requests.RequestException as error:
        logger.warning("The monitor cannot be reached: %s", type(error).__name__)
        return
    if answer.status_code >= 300:
        logger.warning("The monitor answered the heartbeat with status %d.", answer.status_code)

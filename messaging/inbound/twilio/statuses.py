"""How a message or a call ended. An arrival counts from any attempt, a failure only its own."""

from datetime import datetime

from messaging.delivery import results
from messaging.delivery.channels import sms, voice
from messaging.delivery.models import Delivery
from messaging.delivery.problems import Undelivered


def of_message(delivery: Delivery, *, attempt: int, status: str, code: str, now: datetime) -> None:
    try:
        if sms.is_delivered(delivery, status, code):
            results.record_delivered(delivery, now=now)
    except Undelivered as failure:
        if attempt == delivery.attempts:
            results.record_failure(delivery, failure, now=now)


def of_call(delivery: Delivery, *, attempt: int, status: str, now: datetime) -> None:
    if attempt == delivery.attempts and (failure := voice.failure_of(status)):
        results.record_failure(delivery, failure, now=now)

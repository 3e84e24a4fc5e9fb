"""A webhook to a centre's own system, signed as Standard Webhooks."""

import json
from http import HTTPStatus

import requests
import standardwebhooks
from django.conf import settings
from django.utils import timezone

from alertplan.centres import webhooks
from messaging.delivery.channels.adapter import Adapter, Receipt
from messaging.delivery.models import Delivery, Letter
from messaging.delivery.problems import GiveUp, Problem, TryLater, Undelivered

TIMEOUT_SECONDS = (5, 15)  # to connect, and to answer
LONGEST_PAUSE = 120  # whatever Retry-After asks for


class Webhook(Adapter):
    reads = ("letter__to", "contact")
    pauses = (2, 5, 15, 30, 60)

    def is_set_up(self) -> bool:
        return bool(settings.WEBHOOK_ORIGINS)

    def send(self, delivery: Delivery) -> Receipt:
        if not webhooks.is_allowed(delivery.address):  # it may have been when it was added
            raise GiveUp(Problem.NOT_ALLOWED)
        body = body_of(delivery.letter)
        try:
            # Streamed and closed unread, so that no answer can be too long.
            with requests.post(
                delivery.address,
                data=body.encode(),
                headers=headers_of(delivery, body),
                timeout=TIMEOUT_SECONDS,
                allow_redirects=False,
                stream=True,
            ) as response:
                if not 200 <= response.status_code < 300:
                    raise _refusal(response)
        except requests.RequestException as error:
            # Its text holds the address, which other centres are not to see.
            raise TryLater(Problem.UNREACHABLE, type(error).__name__) from error
        return Receipt(is_delivered=True)


def body_of(letter: Letter) -> str:
    data = {"to": letter.to.code, "subject": letter.subject, "text": letter.text}
    event = {
        # An exercise has types of its own, so that no system takes it for real by oversight.
        "type": f"{'exercise' if letter.is_exercise else 'alertplan'}.{letter.purpose}",
        "timestamp": letter.posted_at.isoformat(),
        "data": data | letter.payload | {"exercise": letter.is_exercise},
    }
    return json.dumps(event, ensure_ascii=False)


def headers_of(delivery: Delivery, body: str) -> dict[str, str]:
    if delivery.contact is None or not delivery.contact.secret:
        raise GiveUp(Problem.NOT_SET_UP, "the contact has no secret")
    now, name = timezone.now(), str(delivery.uuid)
    signer = standardwebhooks.Webhook(delivery.contact.secret)
    return {
        "content-type": "application/json",
        "user-agent": "alertplan",
        "webhook-id": name,
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": signer.sign(name, now, body),
    }


def _refusal(response: requests.Response) -> Undelivered:
    status, detail = response.status_code, f"HTTP {response.status_code}"
    if status >= 500 or status in (HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_MANY_REQUESTS):
        asked = response.headers.get("Retry-After", "")[:9]
        pause = min(int(asked), LONGEST_PAUSE) if asked.isdecimal() else 0
        return TryLater(Problem.DEFERRED, detail, pause=pause)
    if status < 400:
        return GiveUp(Problem.REDIRECTED, detail)
    is_gone = status in (HTTPStatus.NOT_FOUND, HTTPStatus.GONE)
    return GiveUp(Problem.BAD_ADDRESS if is_gone else Problem.REFUSED, detail)

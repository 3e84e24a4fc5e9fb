"""What SMS, MMS and calls share: Twilio's client, its refusals, and where it calls back."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

import requests
from django.conf import settings
from django.urls import reverse
from twilio.base.exceptions import TwilioRestException, TwilioServiceException
from twilio.http.http_client import TwilioHttpClient
from twilio.rest import Client

from messaging.delivery.channels.adapter import Adapter, NoResultYet
from messaging.delivery.models import Delivery
from messaging.delivery.problems import GiveUp, Problem, TryLater, Undelivered

TIMEOUT_SECONDS = 10  # the client has none of its own
# Not a number, not a mobile, not reachable from ours, or its owner has texted STOP.
BAD_NUMBER = {13223, 13224, 21211, 21214, 21217, 21401, 21610, 21612, 21614}


class TwilioAdapter(Adapter):
    patience = timedelta(minutes=15)
    enquiry_pause = timedelta(minutes=2)

    def is_set_up(self) -> bool:
        return bool(settings.TWILIO)


@contextmanager
def sending() -> Iterator[Client]:
    http = TwilioHttpClient(timeout=TIMEOUT_SECONDS)
    client = Client(settings.TWILIO["account_sid"], settings.TWILIO["auth_token"], http_client=http)
    client.api.base_url = settings.TWILIO["api_url"]
    try:
        with http.session:
            yield client
    except TwilioRestException as error:
        raise _refusal(error.status, error.code, error.msg) from error
    except TwilioServiceException as error:
        raise _refusal(error.status, error.code, error.detail or error.title) from error
    except requests.RequestException as error:
        raise TryLater(Problem.UNREACHABLE, f"Twilio: {type(error).__name__}") from error


@contextmanager
def asking() -> Iterator[Client]:
    """A question that fails says nothing about the delivery."""
    try:
        with sending() as client:
            yield client
    except Undelivered as error:
        raise NoResultYet(error.detail) from error


def callback(name: str, delivery: Delivery) -> str:
    """It names the attempt, so that late news of one never ends the next."""
    return settings.BASE_URL + reverse(name, args=[delivery.uuid, delivery.attempts])


def _refusal(status: int, code: int | None, words: str) -> Undelivered:
    detail = f"Twilio {code or status}: {words.removeprefix('Unable to create record: ')}"
    if status == 401:
        return TryLater(Problem.SIGN_IN_REFUSED, detail)
    if status == 429 or status >= 500:
        return TryLater(Problem.DEFERRED, detail)
    return GiveUp(Problem.BAD_ADDRESS if code in BAD_NUMBER else Problem.REFUSED, detail)

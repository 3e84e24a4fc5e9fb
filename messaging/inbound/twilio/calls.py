"""A key pressed during a call."""

from datetime import datetime

from django.db import transaction

from alertplan.reading.phones import write_phone
from messaging import confirmations
from messaging.delivery import results
from messaging.delivery.channels.voice import CONFIRMING_KEY
from messaging.delivery.models import Delivery
from messaging.models import Via


@transaction.atomic
def press(call: Delivery, key: str, *, now: datetime) -> bool:
    """Whether it was the key that says "heard". It confirms, if the call asked for that."""
    if key != CONFIRMING_KEY:
        return False
    letter = call.letter
    if letter.incident:
        letter.incident.lock()
    results.record_delivered(call, now=now)
    if letter.link and letter.recipient:
        number = write_phone(call.address)  # all that we know of who it was
        confirmations.confirm_for(letter.recipient, via=Via.VOICE, name=number, now=now)
    return True

"""When a channel lets us down: try the centre's next one, and tell whoever relies on it."""

from datetime import datetime

from alertplan.centres.models import Channel
from messaging import journal, notices
from messaging.delivery import outbox
from messaging.delivery.models import Delivery, Purpose, State
from messaging.delivery.problems import Problem
from messaging.journal import Event


def escalate(delivery: Delivery, *, now: datetime) -> None:
    letter = delivery.letter
    if letter.purpose == Purpose.TEST:
        return
    if letter.recipient and (letter.recipient.confirmed_at or letter.recipient.excused_at):
        return
    # A channel that the operator never set up is no news while another one carries the letter.
    others = letter.deliveries.exclude(pk=delivery.pk).exclude(state=State.FAILED)
    if delivery.problem == Problem.NOT_SET_UP and others.exclude(channel=Channel.WEBHOOK).exists():
        return

    contact = outbox.spare_contact(letter)
    stand_in = outbox.queue(letter, contact, now=now, instead_of=delivery) if contact else None
    if stand_in:
        outbox.queue_rest_of_series(stand_in, now=now)
    if stand_in and letter.incident and letter.recipient:
        journal.record(
            Event.CHANNEL_CHANGED,
            letter.incident,
            centre=letter.to,
            message=letter.message,
            now=now,
            channel=stand_in.channel,
        )
    # A notice that fails causes no further notice, or two dead addresses would never stop.
    if letter.purpose in (Purpose.MESSAGE, Purpose.REPEAT, Purpose.PASSED_ON):
        notices.tell_of_trouble(delivery, stand_in=stand_in, now=now)

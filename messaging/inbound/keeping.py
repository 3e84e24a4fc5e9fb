"""Keeping what came in: once, whole, and on the list of those whom it concerns."""

from datetime import datetime, timedelta
from hashlib import sha256

from django.db import IntegrityError, transaction
from django.db.models import QuerySet

from alertplan.centres.models import Centre, CentreKind, Channel
from messaging.delivery.models import Letter
from messaging.inbound import telling
from messaging.inbound.mails import storable
from messaging.inbound.models import WAITING, Arrival, Doubt
from messaging.models import Recipient

SAME_TALK = timedelta(days=1)


@transaction.atomic
def keep_for_review(
    text: str,
    *,
    channel: Channel,
    sender: str,
    key: str,
    recipient: Recipient | None = None,
    doubt: Doubt = Doubt.NO_CODE,
    now: datetime,
) -> None:
    """Put a short text, such as an SMS, on the review list.

    `key` is the provider's id for it, so that it is kept once however often it is handed in.
    `recipient` is what it seems to answer: that message's sender then reviews it.
    """
    readable = storable(text)
    arrival = Arrival(
        channel=channel,
        fingerprint=sha256(f"{channel} {key}".encode()).hexdigest(),
        received_at=now,
        raw=text.encode(errors="replace"),
        sender=storable(sender)[:254],
        text=readable,
        own_words=readable,
        doubt=doubt,
    )
    keep(arrival, answers=recipient.letters.last() if recipient else None)


def keep(arrival: Arrival, *, answers: Letter | None) -> bool:
    """Save it and have its reviewers told. Returns False if it has come before."""
    arrival.origin = _origin(arrival.sender, answers)
    if answers:
        arrival.message, arrival.recipient = answers.message, answers.recipient
    concerned = answers.to if answers else arrival.origin
    reviewer = arrival.reviewer or (answers and answers.sender)
    arrival.reviewer = reviewer or _secretariat_over(concerned)
    arrival.is_untold = arrival.told_at is None and _is_news(arrival)
    try:
        with transaction.atomic():
            arrival.save()
    except IntegrityError:
        if Arrival.objects.filter(fingerprint=arrival.fingerprint).exists():
            return False
        raise
    if arrival.is_untold:
        telling.tell_reviewer(arrival.reviewer, now=arrival.received_at)
    return True


def centres_at(address: str) -> QuerySet[Centre]:
    """One authority may use the same address under two plans."""
    return Centre.objects.filter(
        is_active=True, contacts__is_active=True, contacts__address__iexact=address
    ).distinct()


def _origin(address: str, answers: Letter | None) -> Centre | None:
    centres = list(centres_at(address))
    return answers.to if answers and answers.to in centres else next(iter(centres), None)


def _secretariat_over(centre: Centre | None) -> Centre | None:
    return telling.secretariats().filter(plan=centre.plan).first() if centre else None


def _is_news(arrival: Arrival) -> bool:
    """A robot that answers our notice must not earn another, or the two would never stop.

    A notice is about no message, and whatever answers it goes to a secretariat. So the circle can
    close only through a secretariat's address or an unknown one, and each of those is news once.
    """
    if arrival.doubt in ("", Doubt.PERHAPS_AUTOMATIC):
        return False
    overseers = centres_at(arrival.sender).filter(kind=CentreKind.SECRETARIAT)
    if arrival.message or (arrival.origin and not overseers.exists()):
        return True
    lately = arrival.received_at - SAME_TALK
    earlier = Arrival.objects.filter(WAITING, sender=arrival.sender, received_at__gt=lately)
    return not earlier.filter(message=None).exclude(doubt=Doubt.PERHAPS_AUTOMATIC).exists()

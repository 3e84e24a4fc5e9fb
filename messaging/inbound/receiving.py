"""The one way in for a mail, from the mailbox, a provider's webhook or a file."""

import logging
from collections.abc import Callable
from datetime import datetime
from hashlib import sha256

from django.core.exceptions import ValidationError
from django.db import InterfaceError, OperationalError, transaction

from alertplan.centres.models import Channel
from messaging.fallback import cut_off
from messaging.inbound import bounces, keeping, replies
from messaging.inbound.mails import Mail, read_mail, storable
from messaging.inbound.models import Arrival, Doubt
from messaging.inbound.verdicts import Verdict

logger = logging.getLogger(__name__)

# Each recognises one sort of mail, and the first verdict stands. What none knows is a reply.
# A report comes first, since its subject may well speak of a failure.
JUDGES: list[Callable[[Mail, datetime], Verdict | None]] = [cut_off.judge, bounces.judge]

# Of a mail that cannot be read, this much is searched for headers.
HEAD_BYTES = 100_000


def judge(mail: Mail, *, now: datetime) -> Verdict:
    verdicts = (recognise(mail, now) for recognise in JUDGES)
    return next(filter(None, verdicts), None) or replies.judge(mail, now)


@transaction.atomic
def receive(raw: bytes, *, now: datetime) -> Verdict:
    """Keep a mail and act on it, both or neither. A second time changes nothing.

    Raises ValidationError for a mail that cannot be read or acted on.
    """
    mail = read_mail(raw)
    verdict = judge(mail, now=now)
    arrival = _arrival(raw, mail, now)
    arrival.category, arrival.doubt = verdict.category, verdict.doubt
    arrival.own_words, arrival.detail = verdict.own_words, storable(verdict.detail)[:1000]
    arrival.reviewer, arrival.told_at = verdict.reviewer, now if verdict.tells_itself else None
    if keeping.keep(arrival, answers=verdict.answers) and verdict.act:
        verdict.act()
    return verdict


def receive_whatever(raw: bytes, *, now: datetime) -> None:
    """For callers that have nobody to refuse to. Raises only if the database is away."""
    try:
        receive(raw, now=now)
    except (OperationalError, InterfaceError):
        raise
    except ValidationError as refusal:
        keep_unread(raw, " ".join(refusal.messages), now=now)
    except Exception as error:  # one strange mail must not block all that come after it
        logger.exception("A mail could not be handled, and waits for review")
        keep_unread(raw, repr(error), now=now)


@transaction.atomic
def keep_unread(raw: bytes, why: str, *, now: datetime) -> None:
    head = raw[:HEAD_BYTES].replace(b"\r\n", b"\n").partition(b"\n\n")[0]
    try:
        arrival = _arrival(raw, read_mail(head + b"\n"), now)
    except ValidationError:
        arrival = Arrival(channel=Channel.EMAIL, raw=raw, received_at=now)
    arrival.fingerprint = sha256(raw).hexdigest()
    arrival.doubt, arrival.detail = Doubt.UNREADABLE, storable(why)[:500]
    keeping.keep(arrival, answers=None)


def _arrival(raw: bytes, mail: Mail, now: datetime) -> Arrival:
    return Arrival(
        channel=Channel.EMAIL,
        fingerprint=mail.fingerprint,
        received_at=now,
        raw=raw,
        sender=mail.sender,
        subject=mail.subject,
        text=mail.text,
        filenames=[file.name for file in mail.enclosures if not file.is_inline],
    )

"""Finding what of ours a mail or an SMS answers."""

import re
from collections.abc import Iterable
from datetime import datetime, timedelta

from django.db.models import Q, QuerySet

from alertplan.centres.models import Channel
from alertplan.reading.names import fold
from messaging import confirmations
from messaging.delivery.models import Delivery
from messaging.inbound.mails import Mail
from messaging.inbound.quoting import LINK
from messaging.models import Recipient

RECENT = timedelta(days=7)  # mail servers give up after five
MOST_IDS = 20

_ID = re.compile(r"<([^<>\s]{1,200})>")
_UUID = re.compile(r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}")
_ID_IN_TEXT = re.compile(r"message-id:\s{0,20}(<[^<>\s]{1,200}>)", re.IGNORECASE)


def by_id(mail: Mail) -> Delivery | None:
    """The sure way: only those who got our mail know its Message-ID."""
    named = [
        *(fields.get("original-message-id", "") for fields in mail.status),
        *(fields.get("message-id", "") for fields in mail.returned),
        mail.header("in-reply-to"),
        *_ID_IN_TEXT.findall(mail.text),
        *reversed(mail.header("references").split()),
    ]
    return with_message_id(found for value in named for found in _ID.findall(value))


def with_message_id(ids: Iterable[str]) -> Delivery | None:
    """The first that is ours. A provider may have put an id of its own in place of ours."""
    for message_id in list(dict.fromkeys(i.strip("<>") for i in ids))[:MOST_IDS]:
        local = message_id.partition("@")[0]
        if not local:
            continue
        match = Q(provider_id__in=[message_id, f"<{message_id}>", local])
        if _UUID.fullmatch(local):
            match |= Q(uuid=local)
        if delivery := _mailed().filter(match).first():
            return delivery
    return None


def by_content(mail: Mail, addresses: Iterable[str], *, now: datetime) -> Delivery | None:
    """For a mail without our id: by an address that it names, and our subject."""
    theirs = Q(pk__in=[])
    for address in list(addresses)[:MOST_IDS]:
        theirs |= Q(address__iexact=address)
        if number := _fax_number(address):
            theirs |= Q(channel=Channel.FAX, address__endswith=number)
    recent = _mailed().filter(theirs, letter__posted_at__gt=now - RECENT).order_by("-id")
    subjects = [mail.subject, *(fields.get("subject", "") for fields in mail.returned)]
    said = fold(" ".join([*subjects, mail.text[:20_000]]))
    fitting = [d for d in recent[:200] if (subject := fold(d.letter.subject)) and subject in said]
    # A follow-up's subject starts with the first message's.
    return max(fitting, key=lambda delivery: len(delivery.letter.subject), default=None)


def by_link(mail: Mail) -> Delivery | None:
    """A delivery to the centre whose personal link is quoted."""
    tokens = LINK.findall(mail.text)[:MOST_IDS]
    linked = _mailed().filter(letter__recipient__token__in=tokens)
    return linked.order_by("channel", "-id").first()


def with_live_code(now: datetime) -> QuerySet[Recipient]:
    """A code confirms for as long as the link does."""
    lately = now - confirmations.LINK_LIFE
    return Recipient.objects.filter(confirm_by__isnull=False, last_sent_at__gt=lately)


def _fax_number(address: str) -> str:
    """The digits that a gateway's address shares with the number, however it writes the start."""
    digits = re.search(r"\d{8,}", address)
    return digits[0][-8:] if digits else ""


def _mailed() -> QuerySet[Delivery]:
    mailed = Delivery.objects.filter(channel__in=[Channel.EMAIL, Channel.FAX])
    return mailed.select_related("letter")

"""What a mail provider's webhooks tell us, in Anymail's terms.

Anymail has checked the secret by now. An exception here answers 500, and the provider tries again.
"""

import email.policy
from email.generator import BytesGenerator
from email.message import EmailMessage
from io import BytesIO
from typing import Any

from anymail.signals import EventType, RejectReason
from django.utils import timezone
from django.utils.translation import gettext as _

from messaging.delivery.models import Delivery, State
from messaging.inbound import bounces, receiving, threads
from messaging.inbound.machines import Result
from messaging.inbound.models import Category

# Opened and clicked are not here: scanners do both.
_CATEGORIES = {
    EventType.DELIVERED: Category.DELIVERED,
    EventType.DEFERRED: Category.DELAYED,
    EventType.BOUNCED: Category.BOUNCE,
    EventType.REJECTED: Category.BOUNCE,
    EventType.FAILED: Category.BOUNCE,
}


class TooEarly(Exception):
    """The callback has overtaken our record of the provider's id."""


def track(event: Any, **signal: object) -> None:
    if (category := _CATEGORIES.get(event.event_type)) is None:
        return
    # Asked first: were the sending recorded between the two questions, both would say no.
    is_in_flight = Delivery.objects.filter(
        state=State.QUEUED, leased_until__isnull=False, address__iexact=event.recipient or ""
    ).exists()
    if (delivery := threads.with_message_id([str(event.message_id or "")])) is None:
        if is_in_flight:
            raise TooEarly(event.message_id)
        return  # the provider's account may carry other mail too
    result = Result(
        category,
        words=event.mta_response or event.description or event.reject_reason or "",
        is_bad_address=event.reject_reason in (RejectReason.INVALID, RejectReason.BOUNCED),
        is_handed_on=True,
    )
    bounces.record(delivery, result, now=timezone.now())


def take_in(event: Any, esp_name: str, **signal: object) -> None:
    now = timezone.now()
    if event.message is None:
        why = _("%s could not hand a mail over.") % esp_name
        receiving.keep_unread(repr(event.esp_event).encode(errors="replace"), why, now=now)
    else:
        receiving.receive_whatever(_as_bytes(event.message), now=now)


def _as_bytes(mail: EmailMessage) -> bytes:
    """Anymail keeps no bytes, so the mail is written out again."""
    written = BytesIO()
    policy = email.policy.default.clone(utf8=True, refold_source="none")
    BytesGenerator(written, policy=policy).flatten(mail)
    return written.getvalue()

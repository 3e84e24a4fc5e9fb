"""Putting words into the outbox. Call these with the recipient's language active."""

from collections.abc import Collection, Iterable
from datetime import datetime
from typing import Any

from django.utils import translation

from alertplan.centres import changes
from alertplan.centres.models import Centre, Channel, Contact, Person
from civil_protection.wide_area.models import Post
from messaging import wording
from messaging.delivery import outbox
from messaging.delivery.models import Letter, Purpose
from messaging.models import Document

LOUD = (*outbox.QUIET, Channel.SMS, Channel.VOICE)


def language_of(centre: Centre) -> translation.override:
    """All offices of a territory have their control centre's language."""
    return translation.override(centre.language)


def write(
    to: Centre,
    name: str,
    headline: str,
    lines: Iterable[str] = (),
    *,
    body: str = "",
    document: Document | None = None,
    is_urgent: bool = False,
    topic: str = "",
    now: datetime,
    **payload: Any,
) -> Letter:
    """The headline and the lines are all that an SMS, a call or a cover sheet says."""
    lines = list(lines)
    return Letter(
        purpose=Purpose.NOTICE,
        to=to,
        language=to.language,
        subject=f"alertplan - {headline}",
        text=wording.paragraphs(headline, lines, body),
        summary=wording.lines(headline, *lines),
        payload={"notice": name} | payload,
        document=document,
        is_urgent=is_urgent,
        is_quiet=not is_urgent,
        topic=topic,
        posted_at=now,
    )


def send(letter: Letter, channels: Collection[str] = outbox.QUIET) -> None:
    outbox.post(letter, channels=channels)


def send_to_post(post: Post, letter: Letter) -> None:
    if post.by_fax:
        fax(post, letter)
    else:
        send(letter, outbox.WRITTEN)


def fax(post: Post, letter: Letter) -> None:
    """To the one number that the post has named, whatever other machines its office has."""
    if letter.topic:
        outbox.withdraw(letter.topic)
    letter.save()
    contact = letter.to.contacts.filter(channel=Channel.FAX, address=post.fax).first()
    outbox.queue(letter, contact, now=letter.posted_at)


def make_reachable(post: Post, *, by: Person) -> None:
    """A post may sit somewhere else each time, so the numbers that it names become contacts."""
    for channel, number in ((Channel.VOICE, post.telephone), (Channel.FAX, post.fax)):
        named: dict[str, Any] = {
            "centre": post.office.centre,
            "channel": channel,
            "address": number,
        }
        if number and not Contact.objects.filter(**named, is_active=True).exists():
            contact, _ = Contact.objects.update_or_create(**named, defaults={"is_active": True})
            changes.record_contact(changes.Event.CONTACT_ADDED, contact, by=by)

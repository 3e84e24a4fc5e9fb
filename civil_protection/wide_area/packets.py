"""Feeding a post that has no software.

An incident waits for a packet while it has none. Packing it, numbering the packet and queueing the
fax are one transaction, so a restart finds all three done, or none.
"""

from collections.abc import Iterator, Sequence
from datetime import datetime

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.text import slugify
from django.utils.translation import gettext as _

from alertplan.centres.models import Channel, Person
from civil_protection.wide_area import access, duplicates, letters, log, papers
from civil_protection.wide_area.log import Event
from civil_protection.wide_area.models import IS_OPEN, Incident, Packet, Post
from forms_templates.renderings.text import render_text
from forms_templates.sheets import Sheet
from messaging import free_text
from messaging.delivery import documents, outbox
from messaging.delivery.models import Delivery, State
from messaging.intervals import after

MINUTES = range(5, 9)
MOST_IN_ONE_FAX = 40
SENDINGS_UNASKED = 3
OVERVIEW_EVERY_HOURS = 0.5


def start(post: Post, *, now: datetime) -> None:
    """Send the overview. It brings each open incident that no fax has brought yet."""
    with letters.language_of(post.office.centre):
        parts = list(_in_faxes(open_in_area(post))) or [[]]
        for index, incidents in enumerate(parts, start=1):
            part = f"{index}/{len(parts)}" if len(parts) > 1 else ""
            sheet = papers.overview(post, incidents, part=part, now=now)
            new = [each for each in incidents if each.post_id and not each.packet_id]
            _issue(post, None, sheet, new, now=now)
    post.packet_at = after(now, hours=post.packet_minutes / 60)
    post.overview_due_at = after(now, hours=OVERVIEW_EVERY_HOURS)
    post.save()


def stop(post: Post) -> None:
    """What is still queued would be old news when it arrives."""
    outbox.withdraw(*(packet.topic for packet in post.packets.all()))
    post.packet_at = post.overview_due_at = None
    post.save()


def open_in_area(post: Post) -> list[Incident]:
    """The post's own, and those in its area that the control centre keeps."""
    here = Q(post=post) | Q(post=None, municipality__post=post)
    return list(access.in_full(Incident.objects.filter(IS_OPEN, here)))


def pack(post: Post, incidents: Sequence[Incident], *, urgent: bool = False, now: datetime) -> None:
    twins = duplicates.earlier_twins(post.incidents.all())
    post.refresh_from_db(fields=["last_packet"])
    with letters.language_of(post.office.centre):
        for some in _in_faxes(incidents):
            post.last_packet += 1
            sheet = papers.packet(post, post.last_packet, some, twins, now)
            _issue(post, post.last_packet, sheet, some, urgent=urgent, now=now)
    post.save(update_fields=["last_packet"])


def due(now: datetime) -> QuerySet[Post]:
    waiting = Incident.objects.filter(IS_OPEN, post=OuterRef("pk"), packet=None)
    return Post.objects.filter(Exists(waiting), packet_at__lte=now)


@transaction.atomic
def send_next(post: Post, *, now: datetime) -> None:
    access.lock(post.district.control_id)
    if not due(now).filter(pk=post.pk).exists():
        return
    post.refresh_from_db()
    waiting = access.in_full(post.incidents.filter(IS_OPEN, packet=None))
    pack(post, list(waiting.order_by("priority", "number")), now=now)
    post.packet_at = after(now, hours=post.packet_minutes / 60)
    post.save(update_fields=["packet_at"])


def failed() -> QuerySet[Packet]:
    """Those whose fax was given up. A mail that stood in is not known to have been read."""
    faxes = Delivery.objects.filter(letter=OuterRef("letter"), channel=Channel.FAX)
    return _owed().exclude(Exists(faxes.exclude(state=State.FAILED)))


def in_trouble() -> QuerySet[Packet]:
    """Those that failed, or that the outbox is still struggling with."""
    faxes = Delivery.objects.filter(letter=OuterRef("letter"), channel=Channel.FAX)
    return _owed().exclude(Exists(faxes.filter(problem="")))


def _owed() -> QuerySet[Packet]:
    return Packet.objects.filter(post__packet_at__isnull=False, read_out_at=None)


def to_retry(now: datetime) -> QuerySet[Packet]:
    a_while_ago = after(now, hours=-MINUTES.start / 60)
    return failed().filter(sendings__lt=SENDINGS_UNASKED, letter__posted_at__lte=a_while_ago)


@transaction.atomic
def retry(packet: Packet, *, now: datetime) -> None:
    access.lock(packet.post.district.control_id)
    if fresh := to_retry(now).filter(pk=packet.pk).first():
        _send(fresh, now)
        log.record(Event.RESENT, fresh.post, now=now, paper=str(fresh))


@transaction.atomic
def send_again(packet: Packet, *, by: Person, now: datetime) -> None:
    access.control_of(by)
    packet.refresh_from_db()
    access.begin_on_post(packet.post, by)
    if not packet.post.by_fax:
        raise ValidationError(_("%s works with the software.") % packet.post)
    _send(packet, now)
    log.record(Event.RESENT, packet.post, by=by, now=now, paper=str(packet))


@transaction.atomic
def note_read_out(packet: Packet, *, taker: str, by: Person, now: datetime) -> None:
    access.begin_as_control(packet.post.district.control_id, by)
    taker = free_text.line(taker, field="taker", limit=free_text.NAME_LENGTH, required=True)
    packet.read_out_at = now
    packet.save(update_fields=["read_out_at"])
    outbox.withdraw(packet.topic)
    log.record(Event.READ_OUT, packet.post, by=by, now=now, paper=str(packet), taker=taker)


def _in_faxes(incidents: Sequence[Incident]) -> Iterator[Sequence[Incident]]:
    for first in range(0, len(incidents), MOST_IN_ONE_FAX):
        yield incidents[first : first + MOST_IN_ONE_FAX]


def _issue(
    post: Post,
    number: int | None,
    sheet: Sheet,
    incidents: Sequence[Incident],
    *,
    urgent: bool = False,
    now: datetime,
) -> None:
    document = documents.store(sheet, filename=f"{slugify(sheet.title)}.pdf")
    packet = post.packets.create(number=number, document=document, is_urgent=urgent, packed_at=now)
    for incident in incidents:
        incident.packet = packet
    Incident.objects.filter(pk__in=[each.pk for each in incidents]).update(packet=packet)
    _send(packet, now)
    numbers = ", ".join(str(each.number) for each in incidents) or "–"
    event = Event.PACKET if number else Event.OVERVIEW
    log.record(event, post, now=now, packet=number, numbers=numbers)


def _send(packet: Packet, now: datetime) -> None:
    post, sheet = packet.post, packet.document.sheet
    with letters.language_of(post.office.centre):
        headline = _("PRIORITY 1: %s") % sheet.title if packet.is_urgent else sheet.title
        lines = [
            _("From: %s") % post.district.control,
            _("Acknowledge by telephone or radio at once.") if packet.is_urgent else "",
            _("Sent again. If you have it already, it holds nothing new.") if packet.letter else "",
        ]
        packet.letter = letters.write(
            post.office.centre,
            "packet",
            headline,
            lines,
            body=render_text(sheet),
            document=packet.document,
            is_urgent=packet.is_urgent,
            topic=packet.topic,
            now=now,
        )
    letters.fax(post, packet.letter)
    packet.sendings += 1
    packet.save()

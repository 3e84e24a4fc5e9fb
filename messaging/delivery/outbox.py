"""Putting letters into the outbox, inside the transaction of the act that causes them."""

from collections.abc import Collection, Iterable
from datetime import datetime

from django.conf import settings

from alertplan.background.wake import wake
from alertplan.centres.contacts import reaches_a_person
from alertplan.centres.models import Channel, Contact
from messaging.delivery.channels import ADAPTERS, is_set_up
from messaging.delivery.models import Delivery, Letter, Purpose, State
from messaging.models import Attachment, Document

# The channels that wake nobody.
QUIET = (Channel.EMAIL, Channel.FAX, Channel.WEBHOOK)
# Where copies and notices go.
WRITTEN = (Channel.EMAIL, Channel.WEBHOOK)


def post(
    letter: Letter, *, channels: Collection[str], attachments: Iterable[Attachment] = ()
) -> list[Delivery]:
    """Queue a letter for each of its centre's contacts on these channels."""
    if letter.topic:
        withdraw(letter.topic)
    letter.save()
    if files := list(attachments):
        letter.attachments.add(*files)
    stood_in = _stand_ins_of_series(letter)
    contacts: list[Contact | None] = [
        c for c in _contacts(letter) if c.channel in channels or c.pk in stood_in
    ]
    if not any(contact and reaches_a_person(contact) for contact in contacts):
        # With no contact at all the row is queued anyway, to fail where the sender sees it.
        contacts.append(spare_contact(letter))
    return [queue(letter, contact, now=letter.posted_at) for contact in contacts]


def queue(
    letter: Letter, contact: Contact | None, *, now: datetime, instead_of: Delivery | None = None
) -> Delivery:
    is_first = letter.purpose == Purpose.MESSAGE and letter.message and letter.message.is_first
    if contact and letter.incident_id and not is_first:
        # Whatever is pausing before a retry goes now, so that this letter need not wait for it.
        contact.deliveries.filter(
            state=State.QUEUED, letter__incident=letter.incident_id, due_at__gt=now
        ).update(due_at=now)
    delivery = Delivery.objects.create(
        letter=letter,
        contact=contact,
        channel=contact.channel if contact else Channel.EMAIL,
        address=contact.address if contact else "",
        stands_in_for=instead_of,
        due_at=now,
    )
    form = letter.document.state if letter.document else Document.State.READY
    if not (form == Document.State.PENDING and ADAPTERS[delivery.channel].needs_pdf):
        wake("messaging.tasks.deliver", str(delivery.channel))  # or else its renderer does
    if form != Document.State.READY:
        wake("messaging.tasks.render")
    return delivery


def withdraw(*topics: str) -> None:
    """Drop what is still queued on these topics, because it is no longer true or needed."""
    letters = Letter.objects.filter(topic__in=topics)
    Delivery.objects.filter(letter__in=letters, state=State.QUEUED).update(state=State.WITHDRAWN)


def spare_contact(letter: Letter) -> Contact | None:
    """The centre's next way to a person that works here and has not been tried for this letter."""
    tried = set(letter.deliveries.values_list("contact", flat=True))
    for contact in _contacts(letter):
        suits = reaches_a_person(contact) and (contact.channel in QUIET or not letter.is_quiet)
        if suits and contact.pk not in tried and (settings.DEMO or is_set_up(contact.channel)):
            return contact
    return None


def queue_rest_of_series(stand_in: Delivery, *, now: datetime) -> None:
    """Later letters wait behind the failing one, so they never fail over by themselves."""
    letter = stand_in.letter
    if letter.series:
        later = Letter.objects.filter(series=letter.series, to=letter.to, pk__gt=letter.pk)
        for each in later.exclude(deliveries__contact=stand_in.contact):
            queue(each, stand_in.contact, now=now)


def _stand_ins_of_series(letter: Letter) -> set[int]:
    if not letter.series:
        return set()
    earlier = Delivery.objects.filter(letter__series=letter.series, letter__to=letter.to)
    return set(earlier.exclude(stands_in_for=None).values_list("contact", flat=True))


def _contacts(letter: Letter) -> list[Contact]:
    active = [contact for contact in letter.to.contacts.all() if contact.is_active]
    return sorted(active, key=lambda contact: contact.precedence)

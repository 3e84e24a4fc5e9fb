"""Putting letters into the outbox, inside the transaction of the act that causes them."""

from collections.abc import Collection, Iterable, Sequence
from datetime import datetime

from django.conf import settings

from alertplan.background.wake import give_way, wake
from alertplan.centres.contacts import reaches_a_person
from alertplan.centres.models import Channel, Contact
from messaging.delivery.channels import ADAPTERS, is_set_up
from messaging.delivery.models import Delivery, Letter, Purpose, State
from messaging.models import Attachment, Document

# The channels that wake nobody.
QUIET = (Channel.EMAIL, Channel.FAX, Channel.WEBHOOK)
# Where copies and notices go.
WRITTEN = (Channel.EMAIL, Channel.WEBHOOK)

Posting = tuple[Letter, Collection[str]]  # and the channels that it goes by


def post(
    letter: Letter, *, channels: Collection[str], attachments: Collection[Attachment] = ()
) -> list[Delivery]:
    """Queue a new letter for each of its centre's contacts on these channels."""
    return post_together([(letter, channels)], attachments=attachments)


def post_together(
    postings: Sequence[Posting], *, attachments: Collection[Attachment] = ()
) -> list[Delivery]:
    """As `post`, for letters to different centres, in two statements however many they are."""
    letters = [letter for letter, _channels in postings]
    if topics := [letter.topic for letter in letters if letter.topic]:
        withdraw(*topics)
    Letter.objects.bulk_create(letters)
    if attachments:
        for letter in letters:
            letter.attachments.add(*attachments)
    return _queue(
        _delivery(letter, contact, now=letter.posted_at)
        for letter, channels in postings
        for contact in _contacts_on(channels, letter)
    )


def queue(
    letter: Letter, contact: Contact | None, *, now: datetime, instead_of: Delivery | None = None
) -> Delivery:
    return _queue([_delivery(letter, contact, now=now, instead_of=instead_of)])[0]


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


def _delivery(
    letter: Letter, contact: Contact | None, *, now: datetime, instead_of: Delivery | None = None
) -> Delivery:
    return Delivery(
        letter=letter,
        contact=contact,
        channel=contact.channel if contact else Channel.EMAIL,
        address=contact.address if contact else "",
        stands_in_for=instead_of,
        due_at=now,
    )


def _queue(deliveries: Iterable[Delivery]) -> list[Delivery]:
    queued = Delivery.objects.bulk_create(deliveries)
    for delivery in queued:
        _hurry_those_ahead(delivery)
    unblocked = [d for d in queued if not (_lacks_form(d) and ADAPTERS[d.channel].needs_pdf)]
    for delivery in unblocked:  # the renderer wakes the others
        wake("messaging.tasks.deliver", str(delivery.channel))
    if any(_lacks_form(d) and d.letter.is_urgent for d in unblocked):
        give_way()  # a warning's signal goes before its form and the answer to the request
    if any(map(_lacks_form, queued)):
        wake("messaging.tasks.render")
    return queued


def _lacks_form(delivery: Delivery) -> bool:
    document = delivery.letter.document
    return document is not None and document.state == Document.State.PENDING


def _hurry_those_ahead(delivery: Delivery) -> None:
    """Whatever is pausing before a retry goes now, so that this one need not wait for it."""
    letter, now = delivery.letter, delivery.due_at
    is_first = letter.purpose == Purpose.MESSAGE and letter.message and letter.message.is_first
    if delivery.contact and letter.incident_id and not is_first:
        delivery.contact.deliveries.filter(
            state=State.QUEUED, letter__incident=letter.incident_id, due_at__gt=now
        ).update(due_at=now)


def _contacts_on(channels: Collection[str], letter: Letter) -> Sequence[Contact | None]:
    stood_in = _stand_ins_of_series(letter)
    contacts = [c for c in _contacts(letter) if c.channel in channels or c.pk in stood_in]
    # With no contact at all a row is queued anyway, to fail where the sender sees it.
    return contacts if any(map(reaches_a_person, contacts)) else [*contacts, spare_contact(letter)]


def _stand_ins_of_series(letter: Letter) -> set[int]:
    if not letter.series:
        return set()
    earlier = Delivery.objects.filter(letter__series=letter.series, letter__to=letter.to)
    return set(earlier.exclude(stands_in_for=None).values_list("contact", flat=True))


def _contacts(letter: Letter) -> list[Contact]:
    active = [contact for contact in letter.to.contacts.all() if contact.is_active]
    return sorted(active, key=lambda contact: contact.precedence)

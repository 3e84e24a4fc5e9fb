"""Changing the ways in which a centre is reached."""

from collections.abc import Callable

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.module_loading import import_string
from django.utils.translation import gettext as _

from alertplan.centres import changes
from alertplan.centres.changes import Event
from alertplan.centres.models import Centre, Channel, Contact, Person
from alertplan.centres.permissions import may_manage, require
from alertplan.centres.webhooks import new_secret, read_webhook_address
from alertplan.reading.mail_addresses import read_mail_address
from alertplan.reading.phones import read_phone

# A channel is offered, on the page and by the command, once it has a reader here.
ADDRESS_READERS: dict[str, Callable[[str], str]] = {
    Channel.EMAIL: read_mail_address,
    Channel.FAX: read_phone,
    Channel.SMS: read_phone,
    Channel.MMS: read_phone,
    Channel.VOICE: read_phone,
    Channel.WEBHOOK: read_webhook_address,
}
MAX_RANK = 99


@transaction.atomic
def add_contact(
    centre: Centre, *, channel: str, address: str, label: str = "", rank: int = 1, by: Person
) -> Contact:
    """Add a contact, or switch it back on if the centre had it before."""
    _begin_change(centre, by)
    address = read_address(channel, address)
    contact = centre.contacts.filter(channel=channel, address__iexact=address).first()
    if contact is None:
        contact = Contact(centre=centre, channel=channel, address=address)
    elif contact.is_active:
        raise ValidationError({"address": _("The centre already has this contact.")})
    contact.label, contact.rank, contact.is_active = label.strip(), _checked(rank), True
    if channel == Channel.WEBHOOK:
        contact.secret = new_secret()
    contact.full_clean()
    contact.save()
    changes.record_contact(Event.CONTACT_ADDED, contact, by=by)
    return contact


@transaction.atomic
def rank_contact(contact: Contact, rank: int, *, by: Person) -> None:
    _begin_change(contact.centre, by)
    contact.rank = _checked(rank)
    contact.save(update_fields=["rank"])
    changes.record_contact(Event.CONTACT_RANKED, contact, by=by, rank=rank)


@transaction.atomic
def switch_contact(contact: Contact, *, on: bool, by: Person) -> None:
    centre = contact.centre
    _begin_change(centre, by)
    in_use = [c for c in Contact.objects.filter(centre=centre) if reaches_a_person(c)]
    if not on and centre.is_active and [contact] in (in_use, list(filter(works_here, in_use))):
        raise ValidationError(
            _("This is the only way to reach %(centre)s. Add another contact first."),
            code="last_contact",
            params={"centre": centre},
        )
    contact.is_active = on
    if Contact.objects.filter(pk=contact.pk, is_active=not on).update(is_active=on):
        changes.record_contact(Event.CONTACT_ADDED if on else Event.CONTACT_OFF, contact, by=by)


def reaches_a_person(contact: Contact) -> bool:
    return contact.is_active and contact.channel != Channel.WEBHOOK


def works_here(contact: Contact) -> bool:
    """Whether it reaches a person by a channel that is set up. In the demo, all are."""
    is_set_up = import_string(settings.CHANNEL_CHECK)
    return reaches_a_person(contact) and (settings.DEMO or is_set_up(contact.channel))


def is_reached(centre: Centre) -> bool:
    return any(map(works_here, centre.contacts.all()))


def require_management(centre: Centre, by: Person) -> None:
    require(
        may_manage(by, centre),
        _("Only the centre’s administrator, the secretariat or the operator changes contacts."),
    )


def _begin_change(centre: Centre, by: Person) -> None:
    require_management(centre, by)
    # Two people at once could otherwise each switch off one of the last two contacts.
    # A weak lock, so that a message being sent to this centre does not wait for it.
    Centre.objects.select_for_update(no_key=True).get(pk=centre.pk)


def read_address(channel: str, typed: str) -> str:
    if channel not in ADDRESS_READERS:
        choices = {"channels": ", ".join(ADDRESS_READERS)}
        raise ValidationError({"channel": _("Choose one of: %(channels)s.") % choices})
    try:
        return ADDRESS_READERS[channel](typed)
    except ValidationError as refusal:
        raise ValidationError({"address": refusal}) from None


def _checked(rank: int) -> int:
    if not 1 <= rank <= MAX_RANK:
        limit = {"limit": MAX_RANK}
        raise ValidationError({"rank": _("A rank is a number from 1 to %(limit)d.") % limit})
    return rank

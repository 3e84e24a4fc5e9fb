"""The log of changes to contacts and accounts: recording one, and putting it into words."""

from typing import Any

from django.db import models
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from alertplan.centres.models import Centre, Change, Channel, Contact, Person, Role
from alertplan.centres.permissions import may_manage, visible_centres
from alertplan.reading.phones import write_phone


class Event(models.TextChoices):
    """Each label is the event's sentence. The codes are stored, and never change."""

    CONTACT_ADDED = "contact_added", _("New contact: %(contact)s.")
    CONTACT_OFF = "contact_off", _("No longer in use: %(contact)s.")
    CONTACT_RANKED = "contact_ranked", _("Rank %(rank)s: %(contact)s.")

    ACCOUNT_ADDED = "account_added", _("%(person)s got an account as %(role)s.")
    ROLE_CHANGED = "role_changed", _("%(person)s is now %(role)s.")
    EMAIL_CHANGED = "email_changed", _("The e-mail address of %(person)s was changed.")
    DEACTIVATED = "deactivated", _("The account of %(person)s was deactivated.")
    REACTIVATED = "reactivated", _("The account of %(person)s was reactivated.")
    LINK_SHOWN = "link_shown", _("A password link for %(person)s was shown.")
    INVITED = "invited", _("A password link was ordered for %(person)s, by e-mail.")
    RESET_ASKED = "reset_asked", _("A visitor asked for a password link for %(person)s.")
    PASSWORD_SET = "password_set", _("%(person)s chose a password.")
    TOKEN_ISSUED = "token_issued", _("%(person)s got the API token “%(label)s”.")
    TOKEN_REVOKED = "token_revoked", _("The API token “%(label)s” of %(person)s was revoked.")
    SECOND_FACTOR_ON = "second_factor_on", _("%(person)s set up a second factor.")
    SECOND_FACTOR_OFF = "second_factor_off", _("The second factor of %(person)s was removed.")
    RECOVERY_CODE_USED = "recovery_code_used", _("%(person)s used a recovery code.")


def record_contact(event: Event, contact: Contact, *, by: Person, **details: Any) -> None:
    Change.objects.create(
        event=event, centre=contact.centre, contact=contact, by_name=str(by), details=details
    )


def record_account(event: Event, person: Person, *, by: Person | None, **details: Any) -> None:
    Change.objects.create(
        event=event, centre=person.centre, person=person, by_name=str(by or ""), details=details
    )


def visible_to(person: Person) -> QuerySet[Change]:
    """What the directory shows is for the whole plan. The rest is for those who manage it."""
    changes = Change.objects.select_related("centre", "contact", "person")
    if person.is_operator:
        return changes
    centres = visible_centres(person)
    managed = [centre for centre in centres if may_manage(person, centre)]
    in_directory = Q(centre__in=centres, person=None) & ~Q(contact__channel=Channel.WEBHOOK)
    return changes.filter(in_directory | Q(centre__in=managed) | Q(person=person))


def of_contacts(centre: Centre) -> QuerySet[Change]:
    """The changes that other centres need to know of."""
    changes = centre.changes.filter(event__in=[Event.CONTACT_ADDED, Event.CONTACT_OFF])
    return changes.exclude(contact__channel=Channel.WEBHOOK).select_related("contact")


def describe(change: Change) -> str:
    """The change as a sentence in the active language."""
    words: dict[str, Any] = change.details | {"person": change.person}
    if "role" in words:
        words["role"] = Role(words["role"]).label
    if contact := change.contact:
        address = write_phone(contact.address) if contact.address[0] == "+" else contact.address
        words["contact"] = f"{contact.get_channel_display()} {address}"
    return str(Event(change.event).label) % words

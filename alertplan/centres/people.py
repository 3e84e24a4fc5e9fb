"""Giving out accounts and taking them back. Nobody ever sets another person's password."""

from datetime import datetime

from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from alertplan.centres import changes, password_links, second_factor
from alertplan.centres.changes import Event
from alertplan.centres.models import Centre, Person
from alertplan.centres.permissions import grantable_roles, require, require_to_manage_account
from alertplan.reading.mail_addresses import read_mail_address


@transaction.atomic
def add_person(
    centre: Centre | None, *, username: str, name: str, role: str, email: str = "", by: Person
) -> Person:
    """Open an account that has no password yet. Without a centre, it is an operator's."""
    _check_role(role, centre, by)
    username = Person.normalize_username(username.strip()).lower()
    person = Person(centre=centre, username=username, name=name.strip(), role=role)
    person.email = _read_email(email)
    person.set_unusable_password()
    person.clean_fields()
    taken = ValidationError({"username": _("This username is taken. Choose another.")})
    if Person.objects.filter(username__iexact=username).exists():
        raise taken
    try:
        with transaction.atomic():
            person.save()
    except IntegrityError:  # the second half of a double click
        raise taken from None
    changes.record_account(Event.ACCOUNT_ADDED, person, by=by, role=role)
    return person


@transaction.atomic
def issue_password_link(person: Person, *, by: Person, now: datetime) -> str:
    """Return a link on which the person chooses a password. The old one works until then."""
    end_earlier_links(person, by=by, now=now)
    changes.record_account(Event.LINK_SHOWN, person, by=by)
    return password_links.link_for(person)


def end_earlier_links(person: Person, *, by: Person, now: datetime) -> None:
    require_to_manage_account(by, person)
    if not person.is_active:
        raise ValidationError(_("This account is deactivated. Reactivate it first."))
    person.link_issued_at = now
    person.save(update_fields=["link_issued_at"])
    person.link_mails.update(due_at=None)


@transaction.atomic
def change_email(person: Person, email: str, *, by: Person) -> None:
    """The address is part of a link's signature, so links mailed to the old one end."""
    require_to_manage_account(by, person)
    email = _read_email(email)
    if email != person.email:
        person.email = email
        person.save(update_fields=["email"])
        person.link_mails.update(due_at=None)
        changes.record_account(Event.EMAIL_CHANGED, person, by=by)


@transaction.atomic
def change_role(person: Person, role: str, *, by: Person) -> None:
    require_to_manage_account(by, person)
    _check_role(role, person.centre, by)
    if role == person.role:
        return
    person.role = role
    # Whoever issued an open link may not be someone who could give out the new role.
    person.link_issued_at = None
    person.save(update_fields=["role", "link_issued_at"])
    changes.record_account(Event.ROLE_CHANGED, person, by=by, role=role)


@transaction.atomic
def deactivate_person(person: Person, *, by: Person, now: datetime) -> None:
    """End the password, sessions, links and tokens for good. The name stays in the journal."""
    require_to_manage_account(by, person)
    person.is_active = False
    person.set_unusable_password()
    person.save(update_fields=["is_active", "password"])
    person.tokens.filter(revoked_at=None).update(revoked_at=now)
    person.link_mails.update(due_at=None)
    second_factor.switch_off(person, by=by)
    changes.record_account(Event.DEACTIVATED, person, by=by)


@transaction.atomic
def reactivate_person(person: Person, *, by: Person) -> None:
    require_to_manage_account(by, person)
    person.is_active = True
    person.save(update_fields=["is_active"])
    changes.record_account(Event.REACTIVATED, person, by=by)


def _read_email(typed: str) -> str:
    try:
        return read_mail_address(typed) if typed.strip() else ""
    except ValidationError as refusal:
        raise ValidationError({"email": refusal}) from None


def _check_role(role: str, centre: Centre | None, by: Person) -> None:
    roles = grantable_roles(by, centre)
    require(
        bool(roles),
        _("Only the centre’s administrator, the secretariat or the operator gives out accounts."),
    )
    if role not in roles:
        choices = {"roles": ", ".join(roles)}
        raise ValidationError(
            {"role": _("Here you can give out these roles: %(roles)s.") % choices}
        )

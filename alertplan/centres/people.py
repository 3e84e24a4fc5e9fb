"""Giving out accounts and taking them back. Nobody ever sets another person's password."""

import logging
from datetime import datetime

from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from alertplan.centres import password_links
from alertplan.centres.models import Centre, Person
from alertplan.centres.permissions import grantable_roles, may_manage_account, require

logger = logging.getLogger(__name__)


def add_person(centre: Centre | None, *, username: str, name: str, role: str, by: Person) -> Person:
    """Open an account that has no password yet. Without a centre, it is an operator's."""
    _check_role(role, centre, by)
    username = Person.normalize_username(username.strip()).lower()
    person = Person(centre=centre, username=username, name=name.strip(), role=role)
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
    logger.info("%s added %s as %s", by.username, username, role)
    return person


def issue_password_link(person: Person, *, by: Person, now: datetime) -> str:
    """Return a link on which the person chooses a password. The old one works until then."""
    _require_management(person, by)
    if not person.is_active:
        raise ValidationError(_("This account is deactivated. Reactivate it first."))
    person.link_issued_at = now
    person.save(update_fields=["link_issued_at"])
    logger.info("%s issued a password link for %s", by.username, person.username)
    return password_links.link_for(person)


def change_role(person: Person, role: str, *, by: Person) -> None:
    _require_management(person, by)
    _check_role(role, person.centre, by)
    if role == person.role:
        return
    person.role = role
    # Whoever issued an open link may not be someone who could give out the new role.
    person.link_issued_at = None
    person.save(update_fields=["role", "link_issued_at"])
    logger.info("%s made %s %s", by.username, person.username, role)


@transaction.atomic
def deactivate_person(person: Person, *, by: Person, now: datetime) -> None:
    """End the password, sessions, links and tokens for good. The name stays in the journal."""
    _require_management(person, by)
    person.is_active = False
    person.set_unusable_password()
    person.save(update_fields=["is_active", "password"])
    person.tokens.filter(revoked_at=None).update(revoked_at=now)
    logger.info("%s deactivated %s", by.username, person.username)


def reactivate_person(person: Person, *, by: Person) -> None:
    _require_management(person, by)
    person.is_active = True
    person.save(update_fields=["is_active"])
    logger.info("%s reactivated %s", by.username, person.username)


def _require_management(person: Person, by: Person) -> None:
    require(may_manage_account(by, person), _("Someone else has to change this account."))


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

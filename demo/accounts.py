"""The sample account of each centre, which a visitor steps into."""

from django.contrib.auth.hashers import make_password
from django.db.models import QuerySet

from alertplan.centres.models import Centre, CentreKind, Person, Role
from civil_protection.wide_area.models import Duty


def centres() -> QuerySet[Centre]:
    return Centre.objects.filter(is_active=True)


def storm_offices() -> QuerySet[Centre]:
    """The control centres and command posts of wide-area incidents."""
    duties = (Duty.CONTROL_CENTRE, Duty.COMMAND_POST)
    return centres().filter(wide_area_office__duty__in=duties).order_by("id")


def account_at(centre: Centre) -> Person:
    """Opened when it is first needed, so a service that a visitor has just added has one too."""
    is_secretariat = centre.kind == CentreKind.SECRETARIAT
    return _account(
        f"{centre.plan}-{centre.code}".lower(),
        name="Secretariat" if is_secretariat else f"Duty officer {centre.code}",
        centre=centre,
        # An administrator does all that a duty officer does, and keeps contacts and lists.
        role=Role.SECRETARIAT if is_secretariat else Role.ADMINISTRATOR,
    )


def operator() -> Person:
    return _account("operator", name="Operator", centre=None, role=Role.OPERATOR)


def _account(username: str, **settings: object) -> Person:
    """Undoes whatever an earlier visitor did to it, so that nobody is locked out."""
    defaults = settings | {"is_active": True}
    person, _ = Person.objects.update_or_create(
        username=username,
        defaults=defaults,
        create_defaults=defaults | {"password": make_password(None)},
    )
    return person

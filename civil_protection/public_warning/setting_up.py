"""Setting up stations and multipliers, and each station's table of functions and its senders."""

import logging
import re
from collections.abc import Iterable

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from alertplan.centres.contacts import add_contact, read_address
from alertplan.centres.models import Centre, CentreKind, Channel, Contact, Person
from alertplan.centres.permissions import may_manage, may_manage_account, require
from civil_protection.public_warning.models import Function, Multiplier, Sender, Station, StoredArea
from civil_protection.public_warning.vocabulary import Audience, Level, StationKind
from messaging import free_text
from messaging.lists.subscriptions import AFTER_THE_PLANS_CENTRES

logger = logging.getLogger(__name__)

SUBMITS_TO: dict[str, StationKind] = {
    StationKind.MUNICIPALITY: StationKind.DRAFTING,
    StationKind.DRAFTING: StationKind.FULL,
}
# What a district's table starts with. Each authority then makes it its own.
DISTRICT_FUNCTIONS = [
    (gettext_noop("Head of the district (Landrat)"), Level.HIGH, ""),
    (gettext_noop("Head of the press office"), Level.HIGH, ""),
    (gettext_noop("Press officer on duty"), Level.HIGH, ""),
    (gettext_noop("Head of staff"), Level.HIGH, ""),
    (
        gettext_noop("Head of the district's command post (TEL)"),
        Level.HIGH,
        gettext_noop("it is led by the duty commander or the chief fire officer"),
    ),
    (gettext_noop("Chief fire officer (Kreisbrandinspektor)"), Level.HIGH, ""),
    (gettext_noop("Duty commander (Einsatzführungsdienst)"), Level.MEDIUM, ""),
]
OTHER_FUNCTIONS = [(gettext_noop("Head of the authority"), Level.HIGH, "")]


def require_operator(by: Person) -> None:
    require(by.is_active and by.is_operator, _("Only an operator sets up public warning."))


@transaction.atomic
def add_organisation(under: Centre, *, code: str, name: str, email: str, by: Person) -> Centre:
    """A service of an alert centre. It gets river messages only if that centre lists it."""
    require_operator(by)
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9-]{0,31}", code):
        raise ValidationError({"code": _("A code has up to 32 letters, digits and hyphens.")})
    if Centre.objects.filter(plan=under.plan, code__iexact=code).exists():
        raise ValidationError({"code": _("This code is taken.")})
    centre = Centre.objects.create(
        plan=under.plan,
        code=code,
        kind=CentreKind.SERVICE,
        name=free_text.line(name, field="name", limit=free_text.TITLE_LENGTH, required=True),
        language=under.language,
        time_zone=under.time_zone,
        parent=under,
        position=AFTER_THE_PLANS_CENTRES,
    )
    add_contact(centre, channel=Channel.EMAIL, address=email, by=by)
    return centre


@transaction.atomic
def set_station(
    centre: Centre,
    *,
    kind: str,
    submits_to: Station | None = None,
    twin: Station | None = None,
    areas: Iterable[StoredArea] = (),
    by: Person,
) -> Station:
    """Make an organisation a station, or change one. Its kind stays, since others rely on it."""
    require_operator(by)
    station, is_new = Station.objects.get_or_create(
        centre=centre, defaults={"kind": StationKind(kind)}
    )
    if station.kind != kind:
        raise ValidationError({"kind": _("A station keeps its kind.")})
    if (submits_to.kind if submits_to else None) != SUBMITS_TO.get(kind):
        refusal = _(
            "A municipality submits to a drafting station, and that to a full station. "
            "Others submit to nobody."
        )
        raise ValidationError({"submits_to": refusal})
    if twin and (twin == station or {kind, twin.kind} != {StationKind.FULL}):
        raise ValidationError({"twin": _("Twins are two different full stations.")})
    pair = [station, twin] if twin else [station]
    Station.objects.filter(twin__in=pair).update(twin=None)
    station.submits_to, station.twin = submits_to, twin
    station.save()
    if twin:
        twin.twin = station
        twin.save(update_fields=["twin"])
        # So that a new twin sees what waits or is out already.
        twin.warnings.add(*station.warnings.filter(ended_at=None))
        station.warnings.add(*twin.warnings.filter(ended_at=None))
    station.areas.set(areas)
    if is_new:
        usual = DISTRICT_FUNCTIONS if kind == StationKind.DRAFTING else OTHER_FUNCTIONS
        for title, level, condition in usual:
            station.functions.create(
                title=_(title), highest_level=level, condition=condition and _(condition)
            )
    logger.info("%s set up the warning station %s", by.username, centre.code)
    return station


@transaction.atomic
def set_multiplier(
    centre: Centre,
    *,
    audience: str,
    coverage: Iterable[StoredArea] = (),
    gets_exercises: bool = False,
    is_active: bool = True,
    by: Person,
) -> Multiplier:
    require_operator(by)
    fields = {
        "audience": Audience(audience),
        "gets_exercises": gets_exercises,
        "is_active": is_active,
    }
    multiplier, __ = Multiplier.objects.update_or_create(centre=centre, defaults=fields)
    multiplier.coverage.set(coverage)
    logger.info("%s set up the multiplier %s", by.username, centre.code)
    return multiplier


@transaction.atomic
def set_function(
    function: Function,
    *,
    title: str,
    highest_level: int,
    condition: str = "",
    email: str = "",
    is_active: bool = True,
    by: Person,
) -> Function:
    """Add or change one line of a station's table."""
    centre = function.station.centre
    require(may_manage(by, centre), _("Only the station's administrator changes this table."))
    function.title = free_text.line(title, field="title", limit=150, required=True)
    function.condition = free_text.line(condition, field="condition", limit=200)
    function.highest_level, function.is_active, function.contact = (
        Level(highest_level),
        is_active,
        None,
    )
    if email:
        function.contact, __ = Contact.objects.get_or_create(
            centre=centre,
            channel=Channel.EMAIL,
            address=read_address(Channel.EMAIL, email),
            defaults={"label": function.title[:100], "is_active": False},
        )
    function.save()
    logger.info("%s changed the function %s of %s", by.username, function.pk, centre.code)
    return function


def set_sender(person: Person, *, may_send: bool, by: Person) -> None:
    require(may_manage_account(by, person), _("Someone else has to give or take this right."))
    if may_send:
        Sender.objects.get_or_create(person=person)
    else:
        Sender.objects.filter(person=person).delete()
    logger.info("%s set the right of %s to send to %s", by.username, person.username, may_send)

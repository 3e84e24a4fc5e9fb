"""Changing a centre's distribution list. `messaging.distribution` passes messages on by it."""

import logging
from itertools import count

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from alertplan.centres.contacts import add_contact, reaches_a_person
from alertplan.centres.models import Centre, CentreKind, Person
from alertplan.centres.permissions import may_manage, require
from messaging import free_text
from messaging.lists.terms import Terms, checked
from messaging.models import Subscription
from rivers.plan_store import current_version
from rivers.schema.plan import Plan

logger = logging.getLogger(__name__)

MAX_SERVICES = 500
NAME_LENGTH = 200
AFTER_THE_PLANS_CENTRES = 10_000


def keeps_a_list(centre: Centre) -> bool:
    """A copy that was passed on goes no further, so a service has no list of its own."""
    return centre.kind != CentreKind.SERVICE


def services_of(centre: Centre) -> QuerySet[Centre]:
    """Those that the centre added, and those that its plan names, on the list or not."""
    return centre.services.filter(kind=CentreKind.SERVICE, is_active=True)


def plan_of(centre: Centre) -> Plan:
    return current_version(centre.plan).plan


def is_named_by_plan(service: Centre) -> bool:
    return service.code in plan_of(service).centres


def require_keeper(centre: Centre, person: Person) -> None:
    require(
        may_manage(person, centre) and keeps_a_list(centre),
        _("Only the centre’s administrator, the secretariat or the operator changes its list."),
    )


@transaction.atomic
def add_service(
    centre: Centre, *, name: str, channel: str, address: str, terms: Terms, by: Person
) -> Subscription:
    """Put a new service on the list, with its first contact."""
    _begin_change(centre, by)
    if centre.services.count() >= MAX_SERVICES:
        raise ValidationError(_("A list holds at most %d services.") % MAX_SERVICES)
    service = Centre.objects.create(
        plan=centre.plan,
        code=_free_code(centre),
        kind=CentreKind.SERVICE,
        name=_free_name(centre, name),
        language=centre.language,
        time_zone=centre.time_zone,
        parent=centre,
        position=AFTER_THE_PLANS_CENTRES,
    )
    add_contact(service, channel=channel, address=address, by=by)
    logger.info("%s put %s on the list of %s", by.username, service.code, centre)
    return Subscription.objects.create(service=service, **checked(terms, plan_of(centre)))


@transaction.atomic
def change_service(service: Centre, *, name: str = "", terms: Terms, by: Person) -> Subscription:
    """Set what a service gets. One that the plan names keeps its name, and joins the list so."""
    centre = _keeper_of(service)
    _begin_change(centre, by)
    if name and not is_named_by_plan(service):
        service.name = _free_name(centre, name, renaming=service)
        service.save(update_fields=["name"])
    subscription, is_new = Subscription.objects.update_or_create(
        service=service, defaults=checked(terms, plan_of(centre))
    )
    if is_new:
        _check_reachable(service)
    logger.info("%s changed what %s gets from %s", by.username, service.code, centre)
    return subscription


@transaction.atomic
def switch_service(subscription: Subscription, *, on: bool, by: Person) -> None:
    """The journal names a service for good, so it is switched off and never deleted."""
    service = subscription.service
    _begin_change(_keeper_of(service), by)
    subscription.is_active = on
    subscription.save(update_fields=["is_active"])
    logger.info("%s switched %s %s", by.username, service.code, "on" if on else "off")


def _keeper_of(service: Centre) -> Centre:
    if service.kind != CentreKind.SERVICE or service.parent is None:
        raise ValidationError(_("%s is no service of a centre.") % service)
    return service.parent


def _begin_change(centre: Centre, by: Person) -> None:
    require_keeper(centre, by)
    # Two people at once could otherwise take the same code or name.
    Centre.objects.select_for_update(no_key=True).get(pk=centre.pk)


def _check_reachable(service: Centre) -> None:
    if not any(map(reaches_a_person, service.contacts.all())):
        raise ValidationError(_("%s has no contact yet. Add one first.") % service)


def _free_name(centre: Centre, typed: str, renaming: Centre | None = None) -> str:
    name = free_text.line(typed, field="name", limit=NAME_LENGTH, required=True)
    others = (service for service in services_of(centre) if service != renaming)
    if any(service.name.casefold() == name.casefold() for service in others):
        raise ValidationError({"name": _("The list already has a service of this name.")})
    return name


def _free_code(centre: Centre) -> str:
    taken = set(Centre.objects.filter(plan=centre.plan).values_list("code", flat=True))
    codes = (f"{centre.code[:27]}-{number}" for number in count(1))
    return next(code for code in codes if code not in taken)

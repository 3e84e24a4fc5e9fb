"""The one gate: what a person may see of public warnings, and in whose name they act.

A draft belongs to its station. A proposal is also seen where it is released, and what was sent by
every station above. Full stations see the federal centre's, since they carry those on.
"""

from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from alertplan.centres.models import Person
from alertplan.centres.permissions import require
from civil_protection.public_warning.models import (
    Bulletin,
    PublicWarning,
    Receipt,
    Sender,
    State,
    Station,
)
from civil_protection.public_warning.vocabulary import StationKind
from messaging.access import centre_of


def station_at(person: Person) -> Station | None:
    return getattr(person.centre, "warning_station", None)


def station_of(person: Person) -> Station:
    centre_of(person)
    if (station := station_at(person)) is None:
        raise PermissionDenied(_("Your organisation is no warning station."))
    return station


def is_sender(person: Person) -> bool:
    return Sender.objects.filter(person=person).exists()


def require_sender(person: Person) -> None:
    require(is_sender(person), _("You may draft, but only a named sender sends or releases."))


def warnings(person: Person) -> QuerySet[PublicWarning]:
    if (station := station_at(person)) is None:
        return PublicWarning.objects.none()
    shared = Q(pk__in=station.warnings.values("pk"))
    if station.kind == StationKind.FULL:
        shared |= Q(station__kind=StationKind.FEDERAL, latest__isnull=False)
    return PublicWarning.objects.filter(shared)


def bulletins(person: Person) -> QuerySet[Bulletin]:
    is_out_of_house = Q(state=State.SENT) | Q(proposed_at__isnull=False)
    return Bulletin.objects.filter(
        Q(station=station_at(person)) | is_out_of_house, warning__in=warnings(person)
    ).select_related("warning", "station__centre", "lies_with__centre")


def bulletin(person: Person, pk: int) -> Bulletin:
    return get_object_or_404(bulletins(person), pk=pk)


def received(person: Person) -> QuerySet[Receipt]:
    """What a multiplier's people see."""
    found = Receipt.objects.filter(multiplier__centre=person.centre)
    return found.select_related("issue__bulletin__warning", "letter").order_by("-id")

"""The stations of a plan: those that it names, and those that its centres add."""

from collections.abc import Sequence

from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import Http404
from django.utils.text import slugify
from django.utils.translation import gettext as _

from alertplan.centres.models import Centre, CentreKind, Person
from alertplan.centres.permissions import may_manage, require
from alertplan.reading.names import fold
from messaging.measurements.models import Station, Unmatched
from rivers.places import OTHER_WATER, locate
from rivers.plan_store import current_version
from rivers.schema.plan import Plan

MAX_ALIASES = 20
MAX_NAME_LENGTH = 100


def stations_of(plan: Plan) -> list[Station]:
    """All of them, after bringing those that follow the plan up to date with it."""
    stored = Station.objects.filter(plan=plan.id).select_related("centre")
    by_code = {station.code: station for station in stored}
    centres = {centre.code: centre.pk for centre in Centre.objects.filter(plan=plan.id)}
    for code, listed in plan.thresholds.stations.items():
        wanted = {
            "name": listed.name,
            "aliases": list(listed.aliases),
            "centre_id": centres[listed.centre],
            "river": plan.main_river,
            "km": listed.km,
            "km_system": listed.km_system or "",
            "bank": listed.bank or "",
            "is_unverified": listed.unverified,
            "follows_plan": True,
        }
        station = by_code.get(code)
        if station is None:
            Station.objects.get_or_create(plan=plan.id, code=code, defaults=wanted)
        elif any(getattr(station, name) != value for name, value in wanted.items()):
            stored.filter(code=code, follows_plan=True).update(**wanted)
    return list(stored.all())


def station_or_404(plan: Plan, code: str) -> Station:
    for station in stations_of(plan):
        if station.code == code:
            return station
    raise Http404


def centres_managed_by(person: Person) -> list[Centre]:
    """The alert centres whose stations the person may add and change."""
    if person.centre is None:
        return []
    centres = Centre.objects.filter(plan=person.centre.plan, kind=CentreKind.CENTRE, is_active=True)
    return [centre for centre in centres if may_manage(person, centre)]


@transaction.atomic
def save_station(
    station: Station | None,
    *,
    by: Person,
    centre: Centre,
    name: str,
    river: str,
    km: str = "",
    km_system: str = "",
    bank: str = "",
    aliases: Sequence[str] = (),
    is_active: bool = True,
) -> Station:
    """Add a station, or change one."""
    require(
        may_manage(by, centre) and (station is None or may_manage(by, station.centre)),
        _("Only the centre's administrator and the secretariat look after its stations."),
    )
    plan = current_version(centre.plan).plan
    place = locate(plan, sender=centre.code, river=river, km=km, km_system=km_system, bank=bank)
    if place.river == OTHER_WATER:
        raise ValidationError({"river": _("Choose the listed river that the water reaches.")})
    if len(aliases) > MAX_ALIASES or any(len(alias) > MAX_NAME_LENGTH for alias in aliases):
        refusal = _("Give at most %(names)d names, of up to %(length)d characters each.")
        limits = {"names": MAX_ALIASES, "length": MAX_NAME_LENGTH}
        raise ValidationError({"aliases": refusal % limits})
    others = [other for other in stations_of(plan) if other != station]
    _refuse_taken("name", [name], others)
    _refuse_taken("aliases", aliases, others)

    station = station or Station(plan=plan.id, code=_free_code(name, others))
    station.name, station.aliases, station.centre = name, list(aliases), centre
    station.river, station.km = place.river, place.km
    station.km_system, station.bank = place.km_system or "", place.bank or ""
    station.is_active, station.is_unverified, station.follows_plan = is_active, False, False
    station.save()
    unknown = Unmatched.objects.filter(plan=plan.id, kind=Unmatched.Kind.STATION)
    now_known = set(map(fold, station.names))
    unknown.filter(pk__in=[u.pk for u in unknown if fold(u.name) in now_known]).delete()
    return station


def _refuse_taken(field: str, names: Sequence[str], others: list[Station]) -> None:
    owners = {fold(name): other for other in others for name in other.names}
    for name in names:
        if not fold(name):
            raise ValidationError({field: _("A name needs a letter or a digit.")})
        if owner := owners.get(fold(name)):
            refusal = _("“%(name)s” already stands for the station %(owner)s.")
            raise ValidationError({field: refusal % {"name": name, "owner": owner}})


def _free_code(name: str, others: list[Station]) -> str:
    taken = {fold(known) for other in others for known in other.names}
    stem = slugify(name)[:40].strip("-") or "station"
    codes = (stem, *(f"{stem}-{number}" for number in range(2, len(taken) + 3)))
    return next(code for code in codes if fold(code) not in taken)

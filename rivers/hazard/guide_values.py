"""A reported load or concentration against the plan's limits (RH17, EL18)."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from rivers.hazard.spills import Spill
from rivers.places import Place, position_on_main
from rivers.schema.plan import Plan
from rivers.thresholds.limits import (
    Comparison,
    compare,
    parameter_named,
    rounded_beside,
    threshold_of,
    write_limit,
)
from rivers.vocabulary import Kind

# A value from this close to a station counts as that station's.
NEAR_STATION_KM = 5


class Finding(NamedTuple):
    reason: str
    due: bool = False
    suggests: Kind | None = None


def against_limits(plan: Plan, place: Place | None, spill: Spill) -> Iterator[Finding]:
    listed = (spill.listed.cas, *spill.listed.names.values()) if spill.listed else ()
    parameter = parameter_named(plan, spill.name, spill.cas, *listed)
    if spill.amount and spill.kg:
        daily = spill.kg * 24 / Decimal(str(spill.lasting)) if spill.lasting > 24 else spill.kg
        load = parameter and compare(plan, parameter, spill.amount._replace(value=daily), "kg")
        yield from _load(plan, load) if load else _groups(plan, spill)
    if parameter and spill.measured and (found := compare(plan, parameter, *spill.measured)):
        yield from _concentration(plan, place, found)


def _load(plan: Plan, found: Comparison) -> Iterator[Finding]:
    shown = found.value._replace(value=rounded_beside(found.threshold.limit, found.value.value))
    reason = _("Daily load of %(comparison)s") % {"comparison": found._replace(value=shown).reason}
    yield Finding(reason, found.exceeded, plan.thresholds.kind if found.exceeded else None)
    yield from _doubts(found)


def _concentration(plan: Plan, place: Place | None, found: Comparison) -> Iterator[Finding]:
    if not found.exceeded:
        yield Finding(found.reason)
    elif _is_at_a_station(plan, place):
        yield Finding(found.reason, due=True, suggests=plan.thresholds.kind)
    else:
        stations = ", ".join(station.name for station in plan.thresholds.stations.values())
        yield Finding(found.reason, suggests=Kind.INFORMATION)
        yield Finding(_("That limit is set for these stations: %(names)s.") % {"names": stations})
    yield from _doubts(found)


def _doubts(found: Comparison) -> Iterator[Finding]:
    if found.threshold.unverified:
        yield Finding(
            _("That this limit holds for %(name)s is unverified.") % {"name": found.threshold.name}
        )


def _groups(plan: Plan, spill: Spill) -> Iterator[Finding]:
    """Only a person can say to which group an unlisted substance belongs."""
    groups = dict.fromkeys(p.counts_as for p in plan.thresholds.parameters.values() if p.counts_as)
    loads = filter(None, (threshold_of(plan, group, load=True) for group in groups))
    if limits := "; ".join(f"{load.name} {write_limit(load.limit)}" for load in loads):
        reason = _("%(name)s has no limit of its own. Daily loads by group: %(limits)s.")
        yield Finding(reason % {"name": spill.label, "limits": limits})


def _is_at_a_station(plan: Plan, place: Place | None) -> bool:
    at = position_on_main(plan, place)
    return at is not None and any(
        abs(plan.main.position(station.km, station.km_system) - at) <= NEAR_STATION_KM
        for station in plan.thresholds.stations.values()
    )

"""The course of a wave down the main river: at each profile, and into each centre's stretch."""

from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.translation import gettext as _

from rivers.figures import write_hours
from rivers.forecast import jobson
from rivers.forecast.flows import Flow, GivenFlow, flow_from
from rivers.forecast.table import MEAN, Table, table_of
from rivers.places import Place, describe, position, position_on_main, river_name
from rivers.schema.plan import Plan
from rivers.schema.rivers import Town
from rivers.stretches import spans_of
from rivers.wording import translated

# However far a sighting is from the forecast, it widens the range by no more than this factor.
MOST_SURPRISE = 4


class Release(NamedTuple):
    kg: float | None = None
    lasting: float = 0  # hours


class Sighting(NamedTuple):
    """The front was seen at a place, so many hours after the release began."""

    place: Place
    hours: float


@dataclass(frozen=True)
class Arrival:
    """The wave at one place. Times are hours since the release began."""

    name: str  # of a profile, or the code of the centre whose stretch begins here
    km: float
    km_system: str | None
    position: float
    earliest: float
    latest: float
    wave: jobson.Wave
    peak_mg_l: float | None

    @property
    def front(self) -> float:
        return self.wave.front


@dataclass(frozen=True)
class Forecast:
    """Where there is no basis, it has no profiles, and `basis` says why."""

    basis: list[str]
    unverified: bool = False
    flow_is_known: bool = False
    # The position and the hour from which times are counted on: the release, or a sighting.
    start: tuple[float, float] | None = None
    profiles: list[Arrival] = field(default_factory=list)
    entries: list[Arrival] = field(default_factory=list)
    other_places: list[Arrival] = field(default_factory=list)


def forecast(
    plan: Plan,
    place: Place,
    *,
    flow: GivenFlow = None,
    release: Release | None = None,
    sighting: Sighting | None = None,
) -> Forecast:
    """The wave below `place`, or below a sighting. That must be one that `follows` the place."""
    table = table_of(plan)
    if table is None:
        return Forecast([_("No basis for a forecast: the plan holds no travel times.")])
    water = flow_from(plan, table, flow)
    seen = sighting or Sighting(place, 0)
    start = _start(plan, table, seen.place)
    if start is None:
        return Forecast(_no_basis(plan, table, water, seen.place))

    source = _start(plan, table, place)
    expected = table.hours(source, start, water.stage) if source is not None else 0
    surprise = seen.hours / expected if expected else 1
    surprise = min(max(surprise, 1 / MOST_SURPRISE), MOST_SURPRISE)
    kg, lasting = release or Release()

    def arrivals(towns: list[Town] | tuple[Town, ...]) -> list[Arrival]:
        found = []
        for town in towns:
            at = plan.main.position(town.km, town.km_system)
            if at <= start or not table.covers(at):
                continue
            earliest, hours, latest = water.hours(table, start, at)
            wave = jobson.wave(
                seen.hours + hours,
                discharge=table.discharge(at, water.stage) * water.excess,
                mean_discharge=table.discharge(at, MEAN),
                lasting=lasting,
            )
            found.append(
                Arrival(
                    name=town.name,
                    km=town.km,
                    km_system=town.km_system,
                    position=at,
                    earliest=seen.hours + min(earliest, hours * surprise),
                    latest=seen.hours + max(latest, hours * surprise),
                    wave=wave,
                    peak_mg_l=None if kg is None else wave.mg_l(kg, wave.peak),
                )
            )
        return sorted(found, key=lambda arrival: arrival.position)

    return Forecast(
        basis=_basis(plan, table, water, sighting, with_amount=kg is not None),
        unverified=table.times.unverified,
        flow_is_known=water.is_known,
        start=(start, seen.hours),
        profiles=arrivals(table.times.profiles),
        entries=arrivals(_tops_of_stretches(plan)),
        other_places=arrivals(table.times.other_places),
    )


def follows(plan: Plan, place: Place, seen: Place) -> bool:
    """Whether a wave from `place` can be seen at a km of the main river."""
    at, source = position(plan, seen), position(plan, place)
    if at is None or seen.river != plan.main_river:
        return False
    if place.river == plan.main_river:
        return source is None or source < at
    return source is None or source <= at


def _start(plan: Plan, table: Table, place: Place) -> float | None:
    at = position_on_main(plan, place)
    return at if at is not None and table.positions[0] <= at < table.positions[-1] else None


def _tops_of_stretches(plan: Plan) -> list[Town]:
    """Where each centre's stretch begins, on whichever bank that is first."""
    first = (min(spans_of(plan, c), key=lambda s: s.top, default=None) for c in plan.alert_centres)
    return [
        Town(name=span.centre, km=span.stretch.from_km, km_system=span.stretch.km_system)
        for span in first
        if span
    ]


def _basis(
    plan: Plan, table: Table, flow: Flow, sighting: Sighting | None, *, with_amount: bool
) -> list[str]:
    if table.times.unverified:
        source = _("An estimate by alertplan from unverified travel times: %(source)s.")
    else:
        source = _("An estimate by alertplan from these travel times: %(source)s.")
    basis = [source % {"source": translated(plan, table.times.source)}, flow.reason]
    if sighting:
        basis.append(
            _("Counted on from the sighting at %(place)s, %(hours)s after the release.")
            % {"place": describe(plan, sighting.place), "hours": write_hours(sighting.hours)}
        )
    basis.append(_("Peak and end follow Jobson's method (USGS report 96-4013)."))
    if with_amount:
        basis.append(
            _(
                "Concentrations assume that all of it dissolves, mixes across the river and does "
                "not decay. Near the source, along one bank and in a slick they are higher."
            )
        )
    if table.positions[-1] < plan.main.length:
        basis += _below_the_table(plan, table)
    return basis


def _below_the_table(plan: Plan, table: Table) -> list[str]:
    last = table.times.profiles[-1].name
    said = _("No basis for a forecast below %(profile)s.") % {"profile": last}
    return [said, *filter(None, [translated(plan, table.times.ends_because)])]


def _no_basis(plan: Plan, table: Table, flow: Flow, place: Place) -> list[str]:
    """Why not, and what can be said all the same."""
    at = position(plan, place)
    if at is not None and at >= table.positions[-1]:
        return _below_the_table(plan, table)
    main = {"river": river_name(plan, plan.main_river)}
    if place.river != plan.main_river:
        why = _("No basis for a forecast: the plan has travel times only for the %(river)s.") % main
    elif at is None:
        return [_("No basis for a forecast without the km.")]
    else:
        first = table.times.profiles[0].name
        why = _("No basis for a forecast above %(profile)s.") % {"profile": first}
    if at is None:
        return [why]

    start = max(at, table.positions[0])
    tops = sorted((plan.main.position(t.km, t.km_system), t.name) for t in _tops_of_stretches(plan))
    ahead = [(top, code) for top, code in tops if start < top and table.covers(top)]
    if not ahead:
        return [why]
    top, code = ahead[0]
    if start == at:
        onward = _("From the mouth, the front takes at least %(hours)s to the stretch of %(code)s.")
    else:
        onward = _("From there, the front takes at least %(hours)s to the stretch of %(code)s.")
    return [why, onward % {"hours": write_hours(flow.hours(table, start, top)[0]), "code": code}]

"""How a correction would change who is responsible, and who is warned."""

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from alertplan.reading.numbers import write_number
from rivers.places import Place, describe, river_name
from rivers.routing.recipients import route
from rivers.schema.plan import Plan
from rivers.schema.rivers import SIDES
from rivers.stretches import centres_in, responsible_for
from rivers.vocabulary import Kind


class Routing(NamedTuple):
    """For a warning by each of the centres that are responsible."""

    responsible: tuple[str, ...]
    warned: tuple[str, ...]


class Effect(NamedTuple):
    where: str
    before: Routing
    after: Routing


def effects(old: Plan, new: Plan) -> list[Effect]:
    return [
        e for e in (*_on_the_river(old, new), *_on_tributaries(old, new)) if e.before != e.after
    ]


def _on_the_river(old: Plan, new: Plan) -> Iterator[Effect]:
    """Between two neighbouring limits of either plan, all places are routed alike."""
    for name, system in new.main.km_systems.items():
        km_system = name if len(new.main.km_systems) > 1 else None
        ends = {km for plan in (old, new) for km in _limits(plan, name)}
        shared = [km for km in ends if system.holds(km) and old.main.km_systems[name].holds(km)]
        pieces = list(pairwise(sorted(shared, key=system.run_to)))
        for bank in SIDES:
            places = [
                Place(new.main_river, (top + end) / 2, km_system, bank) for top, end in pieces
            ]
            routed = zip(
                pieces, [(_routing(old, p), _routing(new, p)) for p in places], strict=True
            )
            for (before, after), alike in groupby(routed, key=lambda piece: piece[1]):
                joined = [piece for piece, _routings in alike]
                top, end = joined[0][0], joined[-1][1]
                at_top = describe(new, Place(new.main_river, top, km_system, bank))
                km = f" {write_number(top)}"
                yield Effect(at_top.replace(km, f"{km}–{write_number(end)}"), before, after)


def _limits(plan: Plan, name: str) -> Iterator[float]:
    """Every km of one system at which a stretch begins or ends, or a tributary enters."""
    system = plan.main.km_systems[name]
    top, sign = plan.main.position(system.from_km, name), 1 if system.to_km > system.from_km else -1
    ends = (end for span in plan.spans for end in (span.top, span.end))
    yield from system.limits
    yield from (round(system.from_km + sign * (at - top), 6) for at in (*ends, *plan.mouths))


def _on_tributaries(old: Plan, new: Plan) -> Iterator[Effect]:
    for name, river in new.rivers.items():
        for code in new.in_order(centres_in(river.course)):
            before, after = (_routing(plan, Place(name), code) for plan in (old, new))
            yield Effect(river_name(new, name), before, after)


def _routing(plan: Plan, place: Place, sender: str = "") -> Routing:
    responsible = responsible_for(plan, place, sender=sender)
    routes = [route(plan, sender=code, kind=Kind.WARNING, place=place) for code in responsible]
    return Routing(responsible, plan.in_order(code for r in routes for code in (*r.to, *r.relay)))

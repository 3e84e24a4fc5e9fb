"""Every answer that routing can give one centre, so that the offline page only looks one up.

Routing changes only at the limits of stretches. So the main river has one row for each limit, and
one for all that lies between two of them.
"""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from itertools import pairwise
from typing import Any

from django.utils.translation import gettext as _

from alertplan.reading.names import fold
from rivers.call_chain import Call, calls
from rivers.places import OTHER_WATER, Place, river_name
from rivers.routing import Route, route
from rivers.routing.recipients import ROUTED_KINDS
from rivers.schema.plan import Plan
from rivers.schema.procedure import Audience
from rivers.stretches import own_stretch
from rivers.vocabulary import Bank, Kind
from rivers.wording import in_language


@dataclass(frozen=True)
class Answer:
    to: tuple[str, ...]
    copy: tuple[str, ...]
    calls: tuple[Call, ...]  # also those by which a relay hands it on
    reasons: tuple[tuple[str, str], ...] = ()
    # The incident's history decides, and a kit does not know it.
    is_suggestion: bool = False


def answer(plan: Plan, sender: str, kind: Kind, place: Place) -> Answer:
    rule, found = plan.procedure.kinds[kind], Route()
    is_routed = rule.to == Audience.ROUTE and kind in ROUTED_KINDS
    if rule.to == Audience.EVERYONE:
        found = Route(to=plan.alert_centres)
    elif rule.to != Audience.ADDRESSEE:
        found = route(plan, sender=sender, kind=kind if is_routed else Kind.WARNING, place=place)
    to = plan.in_order(set(found.to) - {sender})
    return Answer(
        to=to,
        copy=plan.in_order({*found.copy, *rule.copies} - {*to, sender}),
        calls=tuple(calls(plan, sender=sender, to=to, hops=found.hops)),
        reasons=tuple((code, str(found.reasons[code])) for code in to if is_routed),
        is_suggestion=not is_routed and rule.to != Audience.EVERYONE,
    )


def limits(plan: Plan, km_system: str) -> list[float]:
    """The km of this system at which a stretch begins or ends, rising."""
    system = plan.main.km_systems[km_system]
    top = plan.main.position(system.from_km, km_system)
    way = 1 if system.to_km > system.from_km else -1
    ends = {end for span in plan.spans for end in (span.top, span.end)}
    kms = {round(system.from_km + way * (end - top), 6) for end in ends}
    return sorted({*system.limits, *filter(system.holds, kms)})


def routing_table(plan: Plan, sender: str, kinds: Sequence[Kind]) -> dict[str, Any]:
    """Ready for JSON. A cell holds, for each kind, the number of its answer."""
    numbers: dict[Answer, int] = {}

    def cell(place: Place) -> dict[str, int]:
        answers = {kind: answer(plan, sender, kind, place) for kind in kinds}
        return {kind: numbers.setdefault(each, len(numbers)) for kind, each in answers.items()}

    def row(place: Place, low: float, high: float) -> dict[str, Any]:
        middle = replace(place, km=(low + high) / 2)
        banks = {bank: cell(replace(middle, bank=bank or None)) for bank in ("", *Bank.values)}
        return {"low": low, "high": high, "banks": banks}

    waters = []
    for label, place in _waters(plan, sender):
        kms = limits(plan, place.km_system) if place.km_system else []
        pieces = [*((km, km) for km in kms), *pairwise(kms)]  # the first that fits counts
        waters.append(
            {
                "label": label,
                "river": place.river,
                "name": river_name(plan, place.river),
                "km_system": place.km_system,
                "rows": [row(place, low, high) for low, high in pieces],
                "cell": cell(place),
                "unlisted": cell(Place(OTHER_WATER, flows_into=place.river)),
            }
        )
    return {"waters": waters, "answers": [asdict(each) for each in numbers]}


def _waters(plan: Plan, sender: str) -> Iterator[tuple[str, Place]]:
    """The main river in each km system, the sender's own first, and then the tributaries."""
    own = own_stretch(plan, plan.centres[sender].serves or sender)
    systems, main = plan.main.km_systems, river_name(plan, plan.main_river)
    for key in sorted(systems, key=lambda key: own is None or key != own.km_system):
        words = {"river": main, "system": in_language(systems[key].names) or key}
        label = _("%(river)s, in %(system)s") % words if len(systems) > 1 else main
        yield label, Place(plan.main_river, km_system=key)
    for key in sorted(plan.rivers, key=lambda key: fold(river_name(plan, key))):
        if key != plan.main_river:
            yield river_name(plan, key), Place(key)

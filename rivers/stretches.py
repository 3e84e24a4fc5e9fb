"""Whose water is whose: stretches of the main river, and the courses of its tributaries."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from rivers.places import Place, position, waters_below
from rivers.schema.plan import Plan, Span
from rivers.schema.rivers import SIDES, Reach
from rivers.schema.routing import NeighbourTable, RelayChain


class KmRange(NamedTuple):
    """From the upstream end to the downstream end, so the km may fall."""

    from_km: float
    to_km: float
    km_system: str | None  # None on a river with only one


def spans_of(plan: Plan, code: str) -> list[Span]:
    return [span for span in plan.spans if span.centre == code]


def own_stretch(plan: Plan, code: str) -> KmRange | None:
    """All that a centre has of the main river, on either bank.

    Where that crosses from one km system into another, it is the part in the lower one.
    """
    spans = spans_of(plan, code)
    if not spans:
        return None
    last = max(spans, key=lambda span: span.end).stretch
    same_system = [span for span in spans if span.stretch.km_system == last.km_system]
    first = min(same_system, key=lambda span: span.top).stretch
    several = len(plan.main.km_systems) > 1
    return KmRange(first.from_km, last.to_km, last.km_system if several else None)


def sharing(plan: Plan, code: str) -> tuple[str, ...]:
    """The centres on the same or the opposite bank of any part of a centre's stretch (RH10)."""
    return plan.in_order(
        other.centre
        for own in spans_of(plan, code)
        for other in plan.spans
        if other.centre != code and other.top < own.end and own.top < other.end
    )


def next_holders(plan: Plan, *, holder: str, cleared_to: Place | None) -> tuple[str, ...] | None:
    """Who holds the alarm once the wave has left the holder's stretch.

    None under a table of neighbours, where it is whoever the holder's warning went down to.
    """
    if isinstance(plan.routing, NeighbourTable):
        return None
    if isinstance(plan.routing, RelayChain):
        link = plan.routing.links.get(holder)
        return link.hands_over_to if link else ()
    cleared = position(plan, cleared_to) if cleared_to else None
    own_end = max((span.end for span in spans_of(plan, holder)), default=None)
    if own_end is None:
        own_end = _lowest_mouth(plan, holder)
    # Just below the cleared km there may be only the holder itself. The alarm must not end there.
    for at in (cleared, own_end):
        if at is not None:
            below = {span.centre for span in plan.spans if span.top <= at < span.end} - {holder}
            if below:
                return plan.in_order(below)
    return ()


def responsible_for(plan: Plan, place: Place, *, sender: str) -> tuple[str, ...]:
    """The centres in whose area a place lies, as far as that can be told."""
    if place.river != plan.main_river:
        if place.river not in plan.rivers:
            return ()
        on_it = centres_in(plan.rivers[place.river].course)
        return (sender,) if sender in on_it else plan.in_order(on_it)
    at = position(plan, place)
    if at is None:
        return (sender,) if spans_of(plan, sender) else ()
    banks = [place.bank] if place.bank in SIDES else SIDES
    # A limit belongs to the stretch below it, unless it is the sender's own or the river's end.
    return plan.in_order(
        span.centre
        for span in plan.spans
        if span.bank in banks
        and span.top <= at <= span.end
        and (at < span.end or span.centre == sender or at == plan.main.length)
    )


def centres_in(reaches: Iterable[Reach]) -> set[str]:
    return {code for reach in reaches for code in reach}


def course_of(plan: Plan, river: str, *, below: float = 0) -> list[Reach]:
    """A river's reaches in flow order. The main river's follow from its stretches."""
    if river != plan.main_river:
        return list(plan.rivers[river].course)
    limits = sorted({limit for span in plan.spans for limit in (span.top, span.end)})
    return [
        plan.in_order(span.centre for span in plan.spans if span.top <= top < span.end)
        for top, end in pairwise(limits)
        if end > below
    ]


def way_to_main_river(plan: Plan, river: str) -> list[Reach]:
    """The reaches that water passes from the source of a tributary to the main river."""
    way: list[Reach] = []
    for water in waters_below(plan, river)[:-1]:
        course = course_of(plan, water)
        # A water joins the next one no higher than where its own last centre first appears.
        joins = first_reach_of(course, way[-1]) if way else None
        way += course[joins or 0 :]
    return way


def first_reach_of(reaches: Sequence[Reach], codes: Iterable[str]) -> int | None:
    wanted = set(codes)
    return next((index for index, reach in enumerate(reaches) if wanted & set(reach)), None)


def _lowest_mouth(plan: Plan, code: str) -> float | None:
    rivers = [name for name, river in plan.rivers.items() if code in centres_in(river.course)]
    return max((position(plan, Place(river)) or 0 for river in rivers), default=None)

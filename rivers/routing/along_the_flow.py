"""Everyone below the place is told, and everyone above it is asked (RH2 to RH4)."""

from collections.abc import Iterator
from typing import Any

from rivers.places import Place, entering_water, km_unit, position, waters_below
from rivers.reasons import Reason, Why
from rivers.routing.routes import Findings, Question, Reasons
from rivers.schema.plan import Plan
from rivers.schema.routing import AlongTheFlow
from rivers.stretches import centres_in, course_of, first_reach_of, spans_of, way_to_main_river

# How far off an unverified limit may be, and so how near a place must be for it to matter.
DOUBT_KM = 5


def find(routing: AlongTheFlow, question: Question) -> Findings:
    found = follow_the_water(question)
    found.copy = routing.copies
    if question.asks_upstream and found.is_complete:
        found.upstream = further_up_the_tributary(question) | _above(question)
    found.notes += _gateway_notes(routing, question)
    return found


def follow_the_water(question: Question) -> Findings:
    """Every centre that the water can reach from the place."""
    plan, place = question.plan, question.place
    if place.listed_water is None:
        return Findings()
    found = Findings(is_complete=True)
    top, _ = _bounds(question)
    for span in sorted(plan.spans, key=lambda span: span.end):
        if span.end > top:
            params = _km(plan, span.stretch.to_km, span.stretch.km_system)
            found.downstream[span.centre] = Reason(Why.BELOW, params)

    way = way_to_main_river(plan, place.listed_water)
    for code in centres_in(way[first_reach_of(way, [question.sender]) or 0 :]):
        found.downstream.setdefault(code, Reason(Why.ON_TRIBUTARY))
    if place.river == plan.main_river:
        found.downstream |= dict.fromkeys(question.responsible, Reason(Why.RESPONSIBLE))
    _add_doubts(found, question)
    return found


def further_up_the_tributary(question: Question) -> Reasons:
    plan, river = question.plan, question.place.river
    if river == plan.main_river or river not in plan.rivers:
        return {}
    course = course_of(plan, river)
    own = [index for index, reach in enumerate(course) if question.sender in reach]
    above = course[: own[-1] + 1] if own else course
    return dict.fromkeys(centres_in(above), Reason(Why.UP_TRIBUTARY))


def _above(question: Question) -> Reasons:
    plan = question.plan
    _, end = _bounds(question)
    return {
        span.centre: Reason(Why.ABOVE, _km(plan, span.stretch.from_km, span.stretch.km_system))
        for span in sorted(plan.spans, key=lambda span: -span.top)
        if span.top < end
    }


def _bounds(question: Question) -> tuple[float, float]:
    """The highest and lowest point where the place may be: with no km, the sender's stretch."""
    plan = question.plan
    at = position(plan, question.place)
    if at is not None:
        return at, at
    own = spans_of(plan, question.sender) or plan.spans
    return min(span.top for span in own), max(span.end for span in own)


def _add_doubts(found: Findings, question: Question) -> None:
    plan = question.plan
    at = position(plan, question.place)
    if at is None:
        found.notes.append(Reason(Why.NO_KM, {"river": plan.main.names}))
        return
    tributary = entering_water(plan, question.place)
    if tributary and (mouth := plan.rivers[tributary].mouth):
        params = {"river": plan.rivers[tributary].names} | _km(plan, mouth.km, mouth.km_system)
        found.notes.append(Reason(Why.FROM_MOUTH, params))
        if mouth.unverified:
            found.notes.append(Reason(Why.UNVERIFIED_MOUTH))
    for span in plan.spans:
        if span.stretch.unverified and abs(span.end - at) <= DOUBT_KM:
            params = _km(plan, span.stretch.to_km, span.stretch.km_system)
            found.notes.append(Reason(Why.UNVERIFIED_LIMIT, {"centre": span.centre} | params))
            found.optional[span.centre] = Reason(Why.JUST_ABOVE)


def _gateway_notes(routing: AlongTheFlow, question: Question) -> Iterator[Reason]:
    plan, water = question.plan, question.place.listed_water
    if water is None:
        return
    for river, gateway in routing.gateways.items():
        params = {"centre": gateway.centre, "name": gateway.system}
        mouth = position(plan, Place(river)) or 0
        if river in waters_below(plan, water):
            yield Reason(Why.ENTERS_THROUGH, params | {"river": plan.main.names})
        elif question.asks_upstream and water == plan.main_river and mouth < _bounds(question)[1]:
            yield Reason(Why.SEARCH_THROUGH, params)


def _km(plan: Plan, km: float, km_system: str | None) -> dict[str, Any]:
    return {"km": km, "system": km_unit(plan, km, km_system)}

"""Recipients by sender and river, derived from the river's course where no row fits (DA4, DA5)."""

from collections.abc import Sequence

from rivers.places import Place, position, waters_below
from rivers.reasons import Reason, Why
from rivers.routing.routes import Findings, Question, Reasons
from rivers.schema.plan import Plan
from rivers.schema.rivers import Reach
from rivers.schema.routing import NeighbourTable
from rivers.stretches import centres_in, course_of, first_reach_of, spans_of, way_to_main_river
from rivers.vocabulary import Kind


def find(table: NeighbourTable, question: Question) -> Findings:
    plan, sender, place = question.plan, question.sender, question.place
    found = Findings(copy=table.copies)
    water = place.listed_water
    if water is None:
        return found

    has_rows = place.river == water
    if question.kind is not Kind.SEARCH:
        found.downstream = _downstream(plan, table, sender, water)
        found.optional = _one_further(plan, table, sender, water, found.downstream)
        has_rows &= water in table.downstream.get(sender, {})
    if question.asks_upstream:
        upstream = _upstream(plan, table, sender, water)
        # What is found in an unlisted water cannot have come down the river that it flows into.
        if place.river == water:
            found.upstream = upstream
        else:
            found.optional |= upstream
        has_rows &= water in table.upstream.get(sender, {})
    if not has_rows:
        found.notes.append(Reason(Why.DERIVED, {"river": plan.rivers[water].names}))

    if question.is_elsewhere:
        # A centre that continues an incident keeps its place, and those above know of it already.
        others = dict.fromkeys(question.responsible, Reason(Why.RESPONSIBLE))
        if _lies_below_the_sender(question):
            found.downstream |= others
        else:
            found.optional |= others
    return found


def _downstream(plan: Plan, table: NeighbourTable, sender: str, river: str) -> Reasons:
    found: Reasons = {}
    for water in waters_below(plan, river):
        params = {"river": plan.rivers[water].names}
        if row := table.downstream.get(sender, {}).get(water):
            return found | dict.fromkeys(row, Reason(Why.TABLE_DOWN, params))
        course = course_of(plan, water)
        found |= dict.fromkeys(_neighbours(course, sender), Reason(Why.NEXT_ON_RIVER, params))
        if sender in centres_in(course) and sender not in course[-1]:
            break
    return found or _all_on(plan, sender, river)


def _upstream(plan: Plan, table: NeighbourTable, sender: str, river: str) -> Reasons:
    params = {"river": plan.rivers[river].names}
    if row := table.upstream.get(sender, {}).get(river):
        return dict.fromkeys(row, Reason(Why.TABLE_UP, params))
    before = _neighbours(course_of(plan, river)[::-1], sender, until_alone=True)
    return dict.fromkeys(before, Reason(Why.BEFORE_ON_RIVER, params)) or _all_on(
        plan, sender, river
    )


def _neighbours(course: Sequence[Reach], code: str, *, until_alone: bool = False) -> set[str]:
    """Those who share a reach with a centre, or have the next one.

    With `until_alone`, border reaches count only from the first that the centre has to itself:
    against the flow, that leaves out the neighbours who lie wholly below it.
    """
    start = course.index((code,)) if until_alone and (code,) in course else 0
    own = [index for index in range(start, len(course)) if code in course[index]]
    return {other for index in own for other in centres_in(course[index : index + 2])} - {code}


def _all_on(plan: Plan, sender: str, river: str) -> Reasons:
    """For a sender off the river we cannot tell who is next, so it is all who lie on it."""
    on_it = centres_in(course_of(plan, river))
    reason = Reason(Why.ON_RIVER, {"river": plan.rivers[river].names})
    return {} if sender in on_it else dict.fromkeys(on_it, reason)


def _one_further(
    plan: Plan, table: NeighbourTable, sender: str, river: str, recipients: Reasons
) -> Reasons:
    """The neighbours' own neighbours, as far as they lie below the sender."""
    mouth = position(plan, Place(river)) or 0
    way = way_to_main_river(plan, river) + course_of(plan, plan.main_river, below=mouth)
    below = centres_in(way[first_reach_of(way, [sender]) or 0 :])
    return {
        code: Reason(Why.NEXT_BUT_ONE, {"centre": neighbour})
        for neighbour in plan.in_order(recipients)
        for code in _downstream(plan, table, neighbour, river)
        if code in below
    }


def _lies_below_the_sender(question: Question) -> bool:
    """Whether the water from the place will never pass the sender."""
    plan, place = question.plan, question.place
    if question.sender in centres_in(way_to_main_river(plan, place.river)):
        return False
    at = position(plan, place) or 0
    return all(span.end <= at for span in spans_of(plan, question.sender))

"""The sheet for the wall: what to do in which order, and whom to ring for each stretch."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby, pairwise

from django.template.loader import render_to_string

from alertplan.reading.numbers import write_number
from messaging.fallback.kit.contents import Contents
from messaging.fallback.kit.routing_table import answer, limits
from rivers.call_chain import Call
from rivers.places import Place, km_unit, river_name
from rivers.schema.plan import Plan
from rivers.stretches import centres_in, spans_of
from rivers.vocabulary import Kind
from rivers.wording import in_language

Calls = tuple[Call, ...]


def render_wall_sheet(kit: Contents) -> str:
    plan, sender = kit.version.plan, kit.centre.code
    members = {member.code: member for member in kit.members}
    stretches = [
        {
            "places": places,
            "own": [members[call.to] for call in calls if call.by == sender],
            "onward": [call for call in calls if call.by != sender],
        }
        for calls, places in calls_by_place(plan, sender).items()
    ]
    return render_to_string("fallback/kit/wall_sheet.html", kit.context | {"stretches": stretches})


def calls_by_place(plan: Plan, sender: str) -> dict[Calls, list[str]]:
    """The parts of the sender's area, by the calls that a warning from there needs."""
    found = defaultdict(list)
    for calls, words in _own_stretch(plan, sender):
        found[calls].append(words)
    for key, river in plan.rivers.items():
        if sender in centres_in(river.course):
            found[_calls(plan, sender, Place(key))].append(river_name(plan, key))
    return dict(found)


def _own_stretch(plan: Plan, sender: str) -> Iterator[tuple[Calls, str]]:
    spans = spans_of(plan, sender)
    for system in plan.main.km_systems:
        pieces = []
        for low, high in pairwise(limits(plan, system)):
            middle = (low + high) / 2
            if any(span.top < plan.main.position(middle, system) < span.end for span in spans):
                calls = _calls(plan, sender, Place(plan.main_river, middle, system))
                pieces.append((calls, low, high))
        for calls, run in groupby(pieces, key=lambda piece: piece[0]):
            ends = [km for piece in run for km in piece[1:]]
            unit = in_language(km_unit(plan, ends[0], system))
            kms = f"{write_number(ends[0])}–{write_number(ends[-1])}"
            yield calls, f"{river_name(plan, plan.main_river)} {unit} {kms}"


def _calls(plan: Plan, sender: str, place: Place) -> Calls:
    return answer(plan, sender, Kind.WARNING, place).calls

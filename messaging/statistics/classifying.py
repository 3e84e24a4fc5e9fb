"""What a report says of an incident's kind, substance group and cause."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from messaging.statistics.models import GRAVITY, Cause
from rivers.hazard.index import equivalent
from rivers.hazard.spills import Spill
from rivers.schema.plan import Plan
from rivers.substances.catalogue import lookup
from rivers.vocabulary import WARNINGS, Group, Kind

MAX_WORDS = 8


def gravest(kinds: Iterable[str]) -> Kind:
    """A search that warns is a warning."""
    return min((Kind.WARNING if k in WARNINGS else Kind(k) for k in kinds), key=GRAVITY.index)


def group_of(spills: Sequence[Spill], report: Mapping[str, Any], plan: Plan) -> Group:
    """That of the substance which weighs most in the index, or else of the first."""
    if not spills:
        return Group.CHEMICALS if report.get("thresholds") else Group.OTHER
    main = max(spills, key=equivalent)
    rows = report.get("substances", [])
    match next((row.get("category") for row in rows if row.get("name", "") == main.name), None):
        case None:
            return group_of_spill(main, plan)
        case "oil":
            return Group.OIL
        case "others":
            return Group.OTHER
    return Group.CHEMICALS


def group_of_spill(spill: Spill, plan: Plan) -> Group:
    """An unlisted name goes by a word in it ("diesel from a barge"), or by having a number."""
    words = spill.name.split()[:MAX_WORDS]
    if listed := spill.listed or next(filter(None, (lookup(word, plan) for word in words)), None):
        return listed.group
    return Group.CHEMICALS if spill.cas or spill.given_class or spill.measured else Group.OTHER


def cause_of(report: Mapping[str, Any]) -> Cause:
    """Of several ticked, the first in the order of `Cause`."""
    ticked = report.get("event") or ()
    if ticked:
        return next((cause for cause in Cause if cause in ticked), Cause.OTHER)
    return Cause.RAISED_CONCENTRATION if report.get("thresholds") else Cause.UNKNOWN

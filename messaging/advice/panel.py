"""The advice on a report that is still being written."""

from dataclasses import dataclass
from datetime import datetime

from alertplan.centres.models import Centre
from messaging.advice import reading
from messaging.advice.outlook import Observation, Outlook, Passing, look_ahead
from messaging.advice.tracking import gauged_flow
from rivers.forecast.flows import Discharge
from rivers.gauges.nearest import Reading, reading_at
from rivers.hazard.assessment import Assessment, assess, triggers
from rivers.models import PlanVersion
from rivers.vocabulary import WARNINGS, Kind
from rivers.wording import translated


@dataclass(frozen=True)
class Advice:
    assessment: Assessment
    # The plan's name for a kind that it suggests in place of the one chosen.
    better_kind: str
    triggers: list[str]
    unread: list[str]  # why something typed was left out
    outlook: Outlook | None
    border: Passing | None  # into the stretch of the next centre below
    gauge: Reading | None


def advise(
    version: PlanVersion, kind: Kind, given: reading.Given, *, centre: Centre, now: datetime
) -> Advice:
    """`given` is a report, stored or as typed. What is wrong or missing in it is left out."""
    plan = version.plan
    reader = reading.reader_for(version, zone=centre.zone, now=now)
    place = reading.read_place(reader, plan, centre.code, given) if given.get("river") else None
    spills = reading.read_spills(reader, plan, given)
    noticed_at = reading.read_time(reader, given)
    discharge = reading.read_figure(reader, reading.DISCHARGE, given)

    outlook = border = gauge = None
    if place:
        gauge = reading_at(plan, place, now=now)
        flow = Discharge(discharge, place) if discharge else gauged_flow(plan, place, now=now)
        # Counting from now in place of a mistyped time would promise hours that are gone.
        if reading.OBSERVED_AT.name not in reader.errors:
            outlook = look_ahead(plan, Observation(place, noticed_at or now), spills, flow=flow)
            border = next((e for e in outlook.entries if e.name != centre.code), None)

    assessment = assess(plan, place, spills)
    better, kinds = _better_kind(kind, assessment.suggested_kind), plan.procedure.kinds
    return Advice(
        assessment=assessment,
        better_kind=translated(version.plan, kinds[better].name)
        if better and better in kinds
        else "",
        triggers=triggers(plan),
        unread=[text for errors in reader.errors.values() for e in errors for text in e.messages],
        outlook=outlook,
        border=border,
        gauge=gauge,
    )


def _better_kind(chosen: Kind, suggested: Kind | None) -> Kind | None:
    """Never a step down from a warning, and a search stays a search."""
    if chosen in WARNINGS or suggested == chosen:
        return None
    if chosen == Kind.SEARCH:
        return Kind.SEARCH_AND_WARNING if suggested in WARNINGS else None
    return None if suggested == Kind.INFORMATION else suggested

"""An incident's wave, from the messages that a person may read."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import NamedTuple

from alertplan.centres.models import Person
from forms_templates.values import Reader
from messaging import access
from messaging.advice import reading
from messaging.advice.outlook import Observation, Outlook, look_ahead
from messaging.models import Incident, Message
from rivers.forecast.course import follows
from rivers.forecast.flows import Discharge, GivenFlow
from rivers.gauges.nearest import reading_at
from rivers.places import Place, position
from rivers.plan_store import current_version
from rivers.schema.plan import Plan
from rivers.vocabulary import REPORTS, Kind


class Reported(NamedTuple):
    seen: Observation
    discharge: float | None


def outlook_of(
    incident: Incident, *, by: Person, now: datetime, flow: GivenFlow = None
) -> Outlook | None:
    """From the highest place reported, corrected by the lowest sighting. None without a report."""
    version = current_version(incident.plan_id)
    plan = version.plan
    reader = reading.reader_for(version, zone=access.centre_of(by).zone, now=now)
    readable = access.messages(by).filter(incident=incident).select_related("sender")
    messages = list(readable.filter(kind__in=[*REPORTS, Kind.MODEL_RESULTS]))
    reports = [message for message in messages if message.kind in REPORTS]
    reported = places_reported(reader, plan, reports)
    if not reported:
        return None

    source = min((one.seen for one in reported), key=lambda seen: _downstream(plan, seen))
    sightings = [
        seen
        for seen in (*(one.seen for one in reported), *_measured_fronts(plan, messages))
        if seen.at > source.at and follows(plan, source.place, seen.place)
    ]
    lowest = max(
        sorted(sightings, key=lambda seen: seen.at),
        key=lambda seen: _downstream(plan, seen),
        default=None,
    )
    if flow is None:
        gauged = (lowest or source).place if incident.is_open else None
        flow = _reported_flow(plan, reported) or gauged_flow(plan, gauged, now=now)
    spills = reading.read_spills(reader, plan, reports[-1].report)
    return look_ahead(plan, source, spills, flow=flow, seen=lowest)


def places_reported(reader: Reader, plan: Plan, reports: Iterable[Message]) -> list[Reported]:
    """A new place with a new time is a sighting. With the same time, it corrects the old place.

    A new time at the same place can only move the start back: the release may just be going on.
    """
    found: list[Reported] = []
    for message in reports:
        place = reading.read_place(reader, plan, message.sender.code, message.report)
        at = reading.read_time(reader, message.report)
        if place is None or at is None:
            continue
        at = min([at, *(one.seen.at for one in found if one.seen.place == place)])
        found = [one for one in found if one.seen.place != place and one.seen.at != at]
        discharge = reading.read_figure(reader, reading.DISCHARGE, message.report)
        # A follow-up carries the discharge along, but it was measured at the place before.
        is_new = all(one.discharge != discharge for one in found)
        found.append(Reported(Observation(place, at), discharge if is_new else None))
    return found


def gauged_flow(plan: Plan, place: Place | None, *, now: datetime) -> Discharge | None:
    gauge = reading_at(plan, place, now=now) if place else None
    if place and gauge and gauge.discharge and gauge.discharge.is_fresh:
        return Discharge(gauge.discharge.figure, place)
    return None


def _reported_flow(plan: Plan, reported: list[Reported]) -> Discharge | None:
    for seen, discharge in reversed(reported):
        if discharge and seen.place.river == plan.main_river and seen.place.km is not None:
            return Discharge(discharge, seen.place)
    return None


def _downstream(plan: Plan, seen: Observation) -> tuple[float, bool]:
    """A tributary lies above its mouth. A place without a km on the main river comes last."""
    at, on_main = position(plan, seen.place), seen.place.river == plan.main_river
    if at is None:
        at = float("inf") if on_main else -1
    return at, on_main


def _measured_fronts(plan: Plan, messages: Iterable[Message]) -> Iterator[Observation]:
    """The starts that a results sheet marks as measured."""
    times = plan.travel_times
    towns = {town.name: town for town in (*times.profiles, *times.other_places)} if times else {}
    fronts = {
        row["name"]: datetime.fromisoformat(row["start_at"])
        for message in messages
        for row in message.report.get("profiles", ())
        if row.get("start_basis") == "measured" and "start_at" in row and row["name"] in towns
    }
    for name, at in fronts.items():
        yield Observation(Place(plan.main_river, towns[name].km, towns[name].km_system), at)

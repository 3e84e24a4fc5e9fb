"""Open incidents that a new report may be about. They are pointed out, and never stop it."""

from datetime import timedelta

from alertplan.reading.names import fold
from forms_templates.answers import Answers
from forms_templates.schema import SUBSTANCES
from messaging import access, history
from messaging.filing.worksheet import Worksheet
from messaging.models import Message
from rivers.places import OTHER_WATER, Place, position

NEAR_KM = 30
WAVE_KM_PER_HOUR = 6  # on the fast side, since a needless hint costs less than a missed one
RECENT = timedelta(days=14)
MOST = 3


def likely_duplicates(sheet: Worksheet) -> list[Message]:
    """The current report of each such incident, the latest first."""
    draft = sheet.draft
    if draft.incident or not draft.is_report or sheet.place is None:
        return []
    incidents = access.incidents(sheet.person).filter(
        closed_at=None, is_exercise=draft.is_exercise, opened_at__gte=sheet.now - RECENT
    )
    reports = (history.current_report(incident, sheet.person) for incident in incidents)
    return [report for report in reports if report and _is_alike(sheet, sheet.place, report)][:MOST]


def _is_alike(sheet: Worksheet, here: Place, earlier: Message) -> bool:
    """Near the earlier place; or where its wave may be by now, unless the substances differ."""
    there = Place.from_report(earlier.report)
    if here.river == there.river != sheet.plan.main_river:
        names = (fold(report.get("water_name") or "") for report in (sheet.given, earlier.report))
        return here.river != OTHER_WATER or len(set(names)) == 1

    ours, theirs = _substances(sheet.given), _substances(earlier.report)
    at, was_at = position(sheet.plan, here), position(sheet.plan, there)
    if at is None or was_at is None:
        return bool(ours & theirs)
    if abs(at - was_at) <= NEAR_KM:
        return True
    hours = (sheet.now - earlier.incident.opened_at) / timedelta(hours=1)
    is_in_reach = 0 < at - was_at <= NEAR_KM + hours * WAVE_KM_PER_HOUR
    return bool(ours & theirs) or (is_in_reach and not (ours and theirs))


def _substances(report: Answers) -> set[str]:
    return {fold(row.get("name") or "") for row in report.get(SUBSTANCES, [])} - {"", "unknown"}

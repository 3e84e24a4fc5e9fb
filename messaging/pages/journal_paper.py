"""The journal on paper."""

from datetime import datetime
from typing import Any

from alertplan.centres.models import Person
from messaging import access, history, wording
from messaging.models import Incident

TEMPLATE = "pages/journal_paper.html"


def context_of(incident: Incident, *, by: Person, now: datetime) -> dict[str, Any]:
    return {
        "incident": incident,
        "report": history.current_report(incident, by),
        "entries": access.journal(by, incident).prefetch_related("corrections"),
        "exercise_mark": wording.exercise_mark(incident.plan, incident),
        "person": by,
        "now": now,
    }

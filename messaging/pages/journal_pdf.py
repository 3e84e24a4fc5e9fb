"""The journal on paper."""

from collections.abc import Iterable
from datetime import datetime

from django.template.loader import render_to_string

from alertplan.centres.models import Person
from forms_templates.renderings import pdf
from messaging import wording
from messaging.models import Incident, JournalEntry


def render_journal(
    incident: Incident, entries: Iterable[JournalEntry], *, by: Person, now: datetime
) -> bytes:
    """Raises `pdf.RenderingFailed`."""
    context = {
        "incident": incident,
        "entries": entries,
        "exercise_mark": wording.exercise_mark(incident.plan, incident),
        "person": by,
        "now": now,
    }
    # A typesetter of its own, so that no warning's form waits behind a long journal.
    child = pdf.Child()
    try:
        return child.typeset(render_to_string("pages/journal_paper.html", context))
    finally:
        child.stop()

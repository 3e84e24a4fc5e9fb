"""After an incident, each centre's summary and critical review (DA17). They are journal entries."""

from datetime import datetime
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.db import transaction
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from alertplan.centres.models import Centre, Person
from alertplan.centres.permissions import require
from messaging import access, circulars, free_text, history, journal
from messaging.journal import Event
from messaging.models import Incident, JournalEntry


class Standing(NamedTuple):
    centre: Centre
    entries: list[JournalEntry]  # the latest first; an earlier version is kept


def standings(incident: Incident, reader: Person) -> list[Standing]:
    """Of all centres for the secretariat, and else of the reader's own."""
    entries = list(access.journal(reader, incident).filter(event=Event.SUMMARY).reverse())
    centres = history.involved(incident) if access.oversees(reader) else [access.centre_of(reader)]
    return [
        Standing(centre, [entry for entry in entries if entry.centre == centre])
        for centre in dict.fromkeys([*centres, *(entry.centre for entry in entries)])
    ]


def last_request(incident: Incident) -> JournalEntry | None:
    return incident.journal.filter(event=Event.SUMMARIES_ASKED).last()


@transaction.atomic
def submit(incident: Incident, *, summary: str, review: str, by: Person, now: datetime) -> None:
    access.incident(by, incident.pk)
    centre = access.centre_of(by)
    texts: dict[str, Any] = {
        "summary": free_text.text(summary, field="summary", required=True),
        "review": free_text.text(review, field="review", required=True),
    }
    journal.record(
        Event.SUMMARY, incident, centre=centre, by=by, is_internal=True, now=now, **texts
    )
    secretariat = Centre.objects.get(plan=incident.plan_id, code=incident.plan.secretariat)
    if secretariat != centre:
        with translation.override(secretariat.language):
            words = {"centre": centre, "incident": incident}
            headline = _("%(centre)s has sent its summary of %(incident)s") % words
            blocks = [_("Summary"), texts["summary"]], [_("Critical review"), texts["review"]]
            circulars.tell(secretariat, "summary", headline, *blocks, path=_page(incident), now=now)


@transaction.atomic
def ask(incident: Incident, *, by: Person, now: datetime) -> list[Centre]:
    """Asks the centres that took part and have sent none."""
    access.incident(by, incident.pk)
    require(by.is_secretariat, _("Only the secretariat asks for summaries."))
    silent = [centre for centre, entries in standings(incident, by) if not entries]
    if not silent:
        raise ValidationError(_("Every centre has sent its summary."))
    codes = [centre.code for centre in silent]
    journal.record(
        Event.SUMMARIES_ASKED, incident, centre=access.centre_of(by), by=by, to=codes, now=now
    )
    for centre in silent:
        with translation.override(centre.language):
            circulars.tell(
                centre,
                "summary_asked",
                _("Please send your summary of %s") % incident,
                _("The secretariat asks what your centre did, and what should go better."),
                path=_page(incident),
                topic=f"summary:{incident.pk}:{centre.pk}",
                now=now,
            )
    return silent


def _page(incident: Incident) -> str:
    return reverse("debriefing", args=[incident.pk])

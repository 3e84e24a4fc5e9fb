"""A plan's sheet for model results, filled with our own estimate and saying so (EL20)."""

from datetime import datetime

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from alertplan.centres.models import Centre, Person
from forms_templates.answers import Answers
from forms_templates.definitions import form_for
from messaging import access
from messaging.advice.outlook import Outlook, Passing
from messaging.advice.tracking import outlook_of
from messaging.filing.drafts import prepare_draft
from messaging.filing.models import Draft
from messaging.models import Incident
from messaging.preparing import kinds_of
from rivers.forecast.flows import GivenFlow
from rivers.plan_store import current_version
from rivers.schema.plan import Plan
from rivers.vocabulary import Kind

TABLE = "profiles"


def estimate_label(plan: Plan) -> str:
    """In all the languages of the form, since it is read in each."""
    return " / ".join(plan.travel_times.estimate_label.values()) if plan.travel_times else ""


def can_prepare(incident: Incident, centre: Centre, outlook: Outlook | None) -> bool:
    may_send = incident.is_open and Kind.MODEL_RESULTS in kinds_of(centre, incident.plan)
    return bool(may_send and outlook and _rows(outlook))


def prepare_results(
    incident: Incident, *, by: Person, now: datetime, flow: GivenFlow = None
) -> Draft:
    """Leave a draft. A person checks and sends it."""
    centre = access.centre_of(by)
    outlook = outlook_of(incident, by=by, now=now, flow=flow)
    if outlook is None or not can_prepare(incident, centre, outlook):
        raise ValidationError(_("There is no estimate that your centre could send as results."))
    label = estimate_label(outlook.plan)
    report = {
        TABLE: _rows(outlook),
        "computed_by": label,
        "remarks": f"{label}\n{' '.join(outlook.basis)}",
    }
    occasion = _("Filled with alertplan's own estimate. These are no results of an official model.")
    return prepare_draft(
        centre, Kind.MODEL_RESULTS, report, occasion=occasion, now=now, incident=incident
    )


def _rows(outlook: Outlook) -> list[Answers]:
    table = form_for(current_version(outlook.plan.id), Kind.MODEL_RESULTS).tables.get(TABLE)
    arrivals = {a.name: a for a in (*outlook.forecast.profiles, *outlook.forecast.other_places)}
    names = table.rows if table else ()
    return [_row(outlook.passing(arrivals[name])) for name in names if name in arrivals]


def _row(passing: Passing) -> Answers:
    # On the sheet, a value without a mark is the official model's.
    row = {
        "name": passing.name,
        "km": passing.arrival.km,
        "start_at": passing.front.isoformat(),
        "peak_at": passing.peak.isoformat(),
        "end_at": passing.end.isoformat(),
    } | dict.fromkeys(("start_basis", "peak_basis", "end_basis"), "estimated")
    if passing.concentration:
        row["peak"], row["peak_unit"] = passing.concentration
    return row

"""The message that an alert prepares. A person checks it and sends it."""

import logging
from datetime import datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.utils import translation

from forms_templates.definitions import form_for
from forms_templates.schema import Form, Type
from messaging.filing.drafts import prepare_draft
from messaging.filing.models import Draft
from messaging.measurements import letters
from messaging.measurements.models import Episode
from rivers.plan_store import current_version
from rivers.schema.plan import Plan

logger = logging.getLogger(__name__)


def prepare_report(episode: Episode, *, now: datetime) -> Draft | None:
    """None if the centre may not send such a message. The alert goes all the same."""
    version = current_version(episode.station.plan)
    kind = version.plan.thresholds.kind
    try:
        with translation.override(episode.centre.language):
            return prepare_draft(
                episode.centre,
                kind,
                _report(episode, version.plan, form_for(version, kind), now),
                occasion=letters.facts(episode),
                now=now,
            )
    except ValidationError as refusal:
        logger.warning("No draft for %s: %s", episode, refusal)
        return None


def _report(episode: Episode, plan: Plan, form: Form, now: datetime) -> dict[str, Any]:
    """As much as this plan's form has a field, an option or a unit for."""
    station, parameter = episode.station, plan.thresholds.parameters[episode.parameter]
    place = {key: value for key, value in vars(station.place).items() if value is not None}
    report = place | {
        "place": station.name,
        "observed_at": min(episode.started_at, now).isoformat(),
    }
    if "remarks" in form.fields:
        report["remarks"] = letters.facts(episode)
    ticks = {
        "station": station.code,
        "thresholds": episode.parameter,
        "event": "raised_concentration",
    }
    for key, option in ticks.items():
        if (field := form.fields.get(key)) and option in field.options:
            report[key] = [option] if field.type is Type.CHOICES else option

    measured = form.fields.get("substances.concentration_measured")
    # A lack of oxygen is no substance in the river.
    if measured and episode.limit.unit in measured.units and episode.limit.below is None:
        substance = {
            "name": episode.name,
            "cas": parameter.cas if "substances.cas" in form.fields else "",
            measured.name: float(episode.worst.value),
            measured.qualifier_name: episode.worst.qualifier,
            measured.unit_name: episode.limit.unit,
        }
        report["substances"] = [{key: value for key, value in substance.items() if value != ""}]
    return report

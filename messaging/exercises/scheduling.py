"""From a scenario to its first message."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils import translation
from django.utils.translation import gettext as _

from alertplan.centres.models import Centre, Person
from alertplan.reading.times import write_moment
from forms_templates.cleaning import clean_report
from messaging import access, circulars, free_text, wording
from messaging.exercises import access as secrets
from messaging.exercises.models import Exercise, State
from messaging.filing import drafts
from messaging.filing.models import Draft
from messaging.models import Incident
from rivers.plan_store import current_version
from rivers.vocabulary import REPORTS

logger = logging.getLogger(__name__)

JUST_NOW = timedelta(minutes=5)
FURTHEST = timedelta(days=3 * 366)


@dataclass(frozen=True, kw_only=True)
class Scenario:
    title: str
    text: str
    starter: str
    kind: str
    report: Mapping[str, Any]
    starts_at: datetime
    is_announced: bool
    has_all_clear: bool = False


@transaction.atomic
def schedule(
    scenario: Scenario, exercise: Exercise | None = None, *, by: Person, now: datetime
) -> Exercise:
    """A new exercise, or a change to one that has not started."""
    secrets.require_secretariat(by)
    if exercise:
        _lock(exercise, State.SCHEDULED, by=by)
    exercise = exercise or Exercise(plan_id=access.centre_of(by).plan)
    if exercise.is_announced and not scenario.is_announced:
        refusal = _("This has been announced. Call it off, and schedule a new one.")
        raise ValidationError({"is_announced": refusal})
    announced_for = exercise.starts_at if exercise.is_announced else None
    _take(exercise, scenario, now)
    exercise.save()
    if exercise.is_announced and exercise.starts_at != announced_for:
        for centre in circulars.members(exercise.plan_id):
            _announce(exercise, centre, now)
    return exercise


@transaction.atomic
def cancel(exercise: Exercise, *, by: Person, now: datetime) -> None:
    secrets.require_secretariat(by)
    follow(exercise)
    _lock(exercise, State.SCHEDULED, State.STARTED, by=by)
    told = list(circulars.members(exercise.plan_id)) if exercise.is_announced else []
    if exercise.state == State.STARTED:
        Draft.objects.filter(pk__in=[exercise.draft_id], sent_as=None).update(discarded_at=now)
        told = told or [exercise.starter]
    exercise.state = State.CANCELLED
    exercise.save()
    for centre in told:
        with translation.override(centre.language):
            headline = _("The exercise is called off: %s") % exercise.title
            circulars.tell(centre, "exercise_off", headline, **_about(exercise, centre), now=now)


def due(now: datetime) -> QuerySet[Exercise]:
    return Exercise.objects.filter(state=State.SCHEDULED, starts_at__lte=now)


@transaction.atomic
def start(exercise: Exercise, *, now: datetime) -> None:
    exercise.lock()
    if exercise.state != State.SCHEDULED or exercise.starts_at > now:
        return
    with translation.override(exercise.starter.language):
        exercise.draft = _draft(exercise, now)
        exercise.state, exercise.started_at = State.STARTED, now
        exercise.save()
        mark = wording.in_all_languages(exercise.plan.procedure.exercise.mark).upper()
        circulars.tell(
            exercise.starter,
            "exercise_start",
            f"{mark} - " + _("Please start the exercise: %s") % exercise.title,
            _("This is an exercise. The secretariat asks your centre to report this:"),
            exercise.scenario,
            _("End it with an all-clear.") if exercise.has_all_clear else "",
            **_about(exercise, exercise.starter),
            may_ring=True,
            now=now,
        )


@transaction.atomic
def follow(exercise: Exercise) -> None:
    """The starter's next exercise is this one, whether it came from the draft or not."""
    exercise.lock()
    if exercise.state != State.STARTED:
        return
    opened = unplanned(exercise.plan_id).filter(
        opened_by=exercise.starter_id, opened_at__gte=exercise.started_at
    )
    if incident := opened.last():
        exercise.incident, exercise.state = incident, State.RUNNING
        exercise.save()


def unplanned(plan: str) -> QuerySet[Incident]:
    """Exercises that a centre began by itself."""
    return Incident.objects.filter(plan_id=plan, is_exercise=True, exercise=None)


def adopt(incident: Incident, *, by: Person) -> Exercise:
    """So that an unplanned exercise can be evaluated like any other."""
    secrets.require_secretariat(by)
    if not access.incident(by, incident.pk).is_exercise:
        raise ValidationError(_("This is a real incident."))
    values = {"plan_id": incident.plan_id, "title": incident.title, "starter": incident.opened_by}
    times = {"starts_at": incident.opened_at, "started_at": incident.opened_at}
    defaults = values | times | {"state": State.RUNNING}
    return Exercise.objects.get_or_create(incident=incident, defaults=defaults)[0]


def _lock(exercise: Exercise, *states: State, by: Person) -> None:
    secrets.exercise(by, exercise.pk)
    exercise.lock()
    if exercise.state not in states:
        refusal = _("This can no longer be done. The exercise is: %s.")
        raise ValidationError(refusal % exercise.get_state_display())


def _take(exercise: Exercise, scenario: Scenario, now: datetime) -> None:
    version = current_version(exercise.plan_id)
    if scenario.starter not in version.plan.alert_centres:
        raise ValidationError({"starter": _("Choose an alert centre of this plan.")})
    if not now - JUST_NOW <= scenario.starts_at <= now + FURTHEST:
        raise ValidationError({"starts_at": _("Choose a time from now up to three years ahead.")})
    if scenario.kind not in REPORTS:
        raise ValidationError({"kind": _("An exercise starts with a report.")})
    starter = Centre.objects.get(plan=exercise.plan_id, code=scenario.starter)
    drafts.check_allowed(Draft(centre=starter, kind=scenario.kind))
    report = clean_report(
        version, scenario.kind, scenario.report, sender=starter.code, zone=starter.zone, now=now
    )
    exercise.report = {key: value for key, value in report.items() if key != "observed_at"}
    limit = free_text.TITLE_LENGTH
    exercise.title = free_text.line(scenario.title, field="title", limit=limit, required=True)
    exercise.scenario = free_text.text(scenario.text, field="text", required=True)
    exercise.starter, exercise.kind, exercise.starts_at = starter, scenario.kind, scenario.starts_at
    exercise.is_announced, exercise.has_all_clear = scenario.is_announced, scenario.has_all_clear


def _announce(exercise: Exercise, centre: Centre, now: datetime) -> None:
    with translation.override(centre.language):
        words = {"time": write_moment(exercise.starts_at, centre.zone), "title": exercise.title}
        headline = _("An exercise starts on %(time)s: %(title)s") % words
        text = _("Its messages will be marked as an exercise. Treat them as you would real ones.")
        circulars.tell(
            centre, "exercise_planned", headline, text, **_about(exercise, centre), now=now
        )


def _draft(exercise: Exercise, now: datetime) -> Draft | None:
    """None if the plan has changed so that it cannot be prepared. The scenario goes anyway."""
    try:
        return drafts.prepare_draft(
            exercise.starter,
            exercise.kind,
            exercise.report,
            occasion=exercise.scenario,
            title=exercise.title,
            is_exercise=True,
            now=now,
        )
    except ValidationError as refusal:
        logger.warning("No draft for exercise %d: %s", exercise.pk, refusal)
        return None


def _about(exercise: Exercise, to: Centre) -> dict[str, Any]:
    """By the topic, a later word on the exercise replaces one that has not gone yet."""
    return {"path": exercise.get_absolute_url(), "topic": f"exercise:{exercise.pk}:{to.pk}"}

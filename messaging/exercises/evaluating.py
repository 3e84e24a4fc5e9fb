"""Remarks on an exercise, and its evaluation for all centres."""

import logging
from datetime import datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from alertplan.centres.models import Person
from forms_templates.renderings import pdf
from messaging import access, circulars, free_text
from messaging.exercises import access as secrets
from messaging.exercises.models import Exercise, Remark, State
from messaging.exercises.results import results_of
from messaging.models import Attachment

logger = logging.getLogger(__name__)

TEMPLATE = "exercises/evaluation.html"


def remark(exercise: Exercise, text: str, *, by: Person, now: datetime) -> None:
    _require_run(secrets.exercise(by, exercise.pk))
    Remark(
        exercise=exercise,
        centre=access.centre_of(by),
        by_name=str(by),
        text=free_text.text(text, field="text", required=True),
        made_at=now,
    ).save()


def context_of(exercise: Exercise, now: datetime) -> dict[str, Any]:
    return {
        "drill": exercise,
        "results": exercise.incident and results_of(exercise.incident, now),
        "remarks": exercise.remarks.select_related("centre"),
        "now": now,
    }


def send_evaluation(
    exercise: Exercise, *, by: Person, now: datetime, with_pdf: bool = True
) -> None:
    """It may be sent again, with later remarks. Of two presses on one page, one counts."""
    secrets.require_secretariat(by)
    _require_run(secrets.exercise(by, exercise.pk))
    assert exercise.incident
    seen = exercise.evaluated_at
    # Before the transaction, since it takes a second.
    paper = _paper(exercise, by, now) if with_pdf else None
    with transaction.atomic():
        exercise.lock()
        if exercise.evaluated_at != seen:
            raise ValidationError(_("The evaluation has just been sent."))
        if paper:
            paper.save()
        exercise.evaluation = paper
        exercise.state, exercise.evaluated_at = State.EVALUATED, now
        exercise.save()
        results = results_of(exercise.incident, now)
        remarks = [f"{r.centre}: {r.text}" for r in exercise.remarks.select_related("centre")]
        for centre in circulars.members(exercise.plan_id):
            with translation.override(centre.language):
                circulars.tell(
                    centre,
                    "exercise_evaluation",
                    _("Evaluation of the exercise: %s") % exercise.title,
                    *results.as_paragraphs(),
                    *remarks,
                    path=exercise.get_absolute_url(),
                    attachments=[exercise.evaluation] if exercise.evaluation else [],
                    now=now,
                )


def _paper(exercise: Exercise, by: Person, now: datetime) -> Attachment | None:
    context = context_of(exercise, now) | {"languages": exercise.plan.languages}
    try:
        with timezone.override(access.centre_of(by).zone):
            content = pdf.render_report(TEMPLATE, context)
    except pdf.RenderingFailed:
        logger.exception("The evaluation of exercise %d goes without its PDF", exercise.pk)
        return None
    return Attachment(
        centre=access.centre_of(by),
        name=f"exercise-evaluation-{exercise.pk}.pdf",
        content_type="application/pdf",
        size=len(content),
        content=content,
        uploaded_at=now,
    )


def _require_run(exercise: Exercise) -> None:
    if exercise.incident_id is None:
        raise ValidationError(_("No message of this exercise has been sent yet."))

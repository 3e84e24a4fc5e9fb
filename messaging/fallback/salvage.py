"""Making a mailed report fit to send. Nobody can be asked, and no alarm waits for a detail."""

from datetime import datetime
from typing import Any

from django.core.exceptions import ValidationError

from alertplan.centres.models import Person
from forms_templates.cleaning import clean_report
from forms_templates.definitions import form_for
from forms_templates.schema import Field, Form
from forms_templates.sheets import one_line
from messaging import history
from messaging.fallback.models import Paper
from messaging.fallback.reading import add_to_remarks
from rivers.plan_store import current_version
from rivers.stretches import spans_of
from rivers.vocabulary import REPORTS


def salvage(paper: Paper, *, by: Person, now: datetime) -> list[str]:
    """Move each answer that cannot be read into the remarks, word for word. Returns the reasons."""
    version, centre, report = current_version(paper.centre.plan), paper.centre, paper.report
    form = form_for(version, paper.kind)
    if paper.kind not in REPORTS or "remarks" not in form.fields:
        return []
    before = history.current_report(paper.incident, by) if paper.incident else None
    if before is None and spans_of(version.plan, centre.code):
        report.setdefault("river", version.plan.main_river)

    reasons: list[str] = []
    while True:
        try:
            base = before.report if before else None
            clean_report(
                version,
                paper.kind,
                report,
                sender=centre.code,
                zone=centre.zone,
                now=now,
                base=base,
            )
        except ValidationError as refusal:
            moved = [
                f"{label}: {' '.join(why)}"
                for path, why in refusal.message_dict.items()
                if (label := _move(form, report, path))
            ]
            if moved:
                reasons += moved
                continue
        return reasons  # what is still wrong, sending will refuse


def with_labels(refusal: ValidationError, paper: Paper) -> ValidationError:
    """In a mail no cause stands beside its field, so each has to name it."""
    form = form_for(current_version(paper.centre.plan), paper.kind)
    causes = []
    for path, errors in refusal.update_error_dict({}).items():
        field, why = _field_at(form, path), " ".join(ValidationError(errors).messages)
        causes.append(f"{_label(field)}: {why}" if field else why)
    return ValidationError(causes)


def _field_at(form: Form, path: str) -> Field | None:
    *inside, name = path.split(".")
    fields = form.fields_of(inside[0] if inside else "")
    return next((field for field in fields if name in field.names), None)


def _label(field: Field) -> str:
    return one_line(tuple(field.label.values())) or field.name


def _move(form: Form, report: dict[str, Any], path: str) -> str:
    field, inside = _field_at(form, path), path.split(".")[:-1]
    if field is None or field.key in ("remarks", "river"):
        return ""
    answers = report[inside[0]][int(inside[1])] if inside else report
    if field.name not in answers:
        return ""
    answer, label = answers.pop(field.name), _label(field)
    add_to_remarks(report, {f"{answers['name']}, {label}" if "name" in answers else label: answer})
    if field.key == "km":  # it then goes to everyone whom it may reach
        report.pop("km_system", None)
        report.setdefault("place", f"km {answer}"[:100])
    return label

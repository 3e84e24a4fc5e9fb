"""A blank that somebody has filled in, from a PDF or a mail, as the report that it means."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from alertplan.reading.names import fold
from forms_templates.answers import UNKNOWN, Answers, rows_of
from forms_templates.blanks import FORMAT, STAMP, Stamp, kinds_by_form, options_of, tick_name
from forms_templates.cleaning import MAX_SUBSTANCES
from forms_templates.definitions import form_for
from forms_templates.schema import Field, Form, Mark, Ticks, Type
from rivers.models import PlanVersion
from rivers.places import OTHER_WATER
from rivers.schema.plan import Plan
from rivers.vocabulary import Kind

# What was written, by the name of the input. Empty inputs and boxes are left out.
Written = Mapping[str, str]

_STAMP = re.compile(r"(\d+) ([\w-]{1,50}) ([\w-]{1,32}) (\S{1,100}) (live|exercise)", re.ASCII)
_FLOWS_INTO = re.compile(r"→|->|>")
_NOT_ANSWERS = ("sent", "tick", "about", "kind", STAMP)


@dataclass(frozen=True)
class Completed:
    """Nothing in it is checked yet."""

    stamp: Stamp
    kinds: tuple[Kind, ...]  # that its ticks may mean; exactly one if they are clear
    report: Answers
    is_first: bool = False
    is_follow_up: bool = False
    sent_at: str = ""
    person: str = ""
    title: str = ""
    reference: str = ""
    recipients: tuple[str, ...] = ()
    # Answers for which the plan's form no longer has a field.
    left_over: dict[str, str] = field(default_factory=dict)


def read_stamp(written: Written) -> Stamp:
    match = _STAMP.fullmatch(" ".join(written.get(STAMP, "").split()))
    if match is None:
        refusal = _("This is not a form from a fallback kit. Type its content in instead.")
        raise ValidationError(refusal, code="not_ours")
    if match[1] != FORMAT:
        raise ValidationError(_("This form comes from a newer version of alertplan."), "too_new")
    return Stamp(match[2], match[3], match[4], match[5] == "exercise")


def read_completed(version: PlanVersion, written: Written) -> Completed:
    stamp, plan = read_stamp(written), version.plan
    kinds = kinds_by_form(version).get(stamp.form)
    if stamp.form == plan.procedure.confirmation.form and not kinds:
        refusal = _("This is a confirmation. Its recipient records it with the message it answers.")
        raise ValidationError(refusal, code="confirmation")
    if not kinds:
        raise ValidationError(_("The plan no longer has this form. Type its content in instead."))
    form, unread = form_for(version, kinds[0]), dict(written)
    report = _answers(form, form.fields_of(), unread, "") | _water(plan, written)
    if systems := _ticked(unread, "km_system", list(plan.main.km_systems)):
        report["km_system"] = " + ".join(systems)
    for key in form.list_keys:
        if rows := list(_rows(form, key, unread)):
            report[key] = rows

    names = codes_in(plan, f"{written.get('sent.to', '')} {written.get('sent.copy', '')}")
    return Completed(
        stamp=stamp,
        kinds=_kinds_meant(form, kinds, written),
        report=report,
        is_first=tick_name([Mark.FIRST]) in written,
        is_follow_up=tick_name([Mark.FOLLOW_UP]) in written,
        sent_at=f"{written.get('sent.date', '')} {written.get('sent.time', '')}".strip(),
        person=written.get("sent.person", ""),
        title=written.get("sent.title", ""),
        reference=written.get("sent.reference", ""),
        recipients=tuple(code for code in names if code != stamp.sender),
        left_over={k: v for k, v in unread.items() if k.partition(".")[0] not in _NOT_ANSWERS},
    )


def codes_in(plan: Plan, text: str) -> tuple[str, ...]:
    """The plan's centres that a text such as "r5, R 6 und S" names."""
    joined = re.sub(r"\b([^\W\d]+) (\d+)\b", r"\1\2 \1", text[:1000])
    words = {fold(word) for word in re.findall(r"[\w-]+", joined)}
    return tuple(code for code in plan.centres if fold(code) in words)


def _kinds_meant(form: Form, kinds: Sequence[Kind], written: Written) -> tuple[Kind, ...]:
    if named := [kind for kind in kinds if kind == written.get("kind")]:
        return tuple(named)
    items = (item for section in form.sections for item in section.fields)
    ticks = [tick.when for item in items if isinstance(item, Ticks) for tick in item.ticks]
    boxes = {when for when in (*ticks, *((kind,) for kind in kinds)) if set(when) & set(kinds)}
    ticked = {when for when in boxes if tick_name(when) in written}
    fitting = [kind for kind in kinds if all(kind in when for when in ticked)]
    if not ticked or not fitting:
        return tuple(kinds)
    # The box for a search alone also fits a search with a warning, whose own box is not ticked.
    exact = [kind for kind in fitting if all(when in ticked for when in ticks if kind in when)]
    return tuple(exact or [kind for kind in fitting if kind != Kind.SEARCH_AND_WARNING] or fitting)


def _answers(form: Form, fields: Sequence[Field], unread: dict[str, str], prefix: str) -> Answers:
    answers: Answers = {}
    for asked in fields:
        path = prefix + asked.name
        text = f"{unread.pop(path, '')} {unread.pop(f'{path}.time', '')}".strip()
        ticked = _ticked(unread, path, list(options_of(form, asked)))
        known = [option for option in ticked if option != UNKNOWN]
        # Two boxes that exclude each other make an answer that is refused, and not a guess.
        value: Any = known if asked.type is Type.CHOICES else " + ".join(known)
        if answer := text or value or (ticked and UNKNOWN):
            answers[asked.name] = answer
    return answers


def _ticked(unread: dict[str, str], path: str, options: Sequence[str]) -> list[str]:
    return [option for option in options if unread.pop(f"{path}.{option}", "")]


def _rows(form: Form, key: str, unread: dict[str, str]) -> Iterator[Answers]:
    named = rows_of(form, key, {}) if key in form.tables else [{}] * MAX_SUBSTANCES
    for index, name in enumerate(named):
        if row := _answers(form, form.fields_of(key), unread, f"{key}.{index}."):
            yield name | row


def _water(plan: Plan, written: Written) -> Answers:
    """A name that the plan does not list is another water: "Aabach", or "Aabach > Aare"."""
    name, *into = (part.strip() for part in _FLOWS_INTO.split(written.get("river", ""), 1))
    if not name:
        return {}
    if listed := plan.rivers_by_name.get(fold(name)):
        return {"river": listed}
    receiving = {"flows_into": plan.rivers_by_name.get(fold(into[0]), into[0])} if into else {}
    return {"river": OTHER_WATER, "water_name": name} | receiving

"""The forms on a page, built from the definition. They need no JavaScript.

A view passes `form.given()` to clean_report, and its refusal back to `form.show_errors()`.
An input is named for its path in the report, such as "substances.0.amount".
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import tzinfo
from functools import partial
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from alertplan.reading.names import fold
from alertplan.reading.numbers import write_number
from forms_templates.answers import UNKNOWN, Answers, is_blank, is_unknown, rows_of
from forms_templates.cleaning import MAX_SUBSTANCES
from forms_templates.definitions import form_for, report_form
from forms_templates.questions import Question, coded, select, text_input
from forms_templates.schema import PLACE_KEYS, SUBSTANCES, Field, Type
from rivers.models import PlanVersion
from rivers.places import OTHER_WATER, river_name
from rivers.schema.base import Wording
from rivers.schema.plan import Plan
from rivers.vocabulary import Bank
from rivers.wording import translated

SPARE_SUBSTANCES = 3

Data = Mapping[str, Any]


class _ReportForm(forms.Form):
    class Media:
        css = {"all": ["forms_templates/sheet.css"]}

    def show_errors(self, refusal: ValidationError, *, beside: forms.Form | None = None) -> None:
        """Put each error by its field, or on top. Those of a form `beside` this are left to it."""
        self.is_valid()
        self.cleaned_data = getattr(self, "cleaned_data", {})  # an unbound form has none
        for path, errors in refusal.update_error_dict({}).items():
            if path in self.fields:
                self.errors.pop(path, None)  # Django's own word that it is required
                self.add_error(path, ValidationError(errors))
            elif beside is None or path not in beside.fields:
                self.add_error(None, ValidationError(errors))

    def _typed(self) -> Answers:
        return {name: self[name].value() for name in self.fields}


class PlaceForm(_ReportForm):
    """Where it happened. `sender` is a centre's code, and `initial` a stored report."""

    template_name = "forms_templates/place_form.html"

    def __init__(
        self,
        version: PlanVersion,
        sender: str,
        data: Data | None = None,
        initial: Data | None = None,
        *,
        language: str | None = None,
        **options: Any,
    ) -> None:
        plan, form = version.plan, report_form(version)
        super().__init__(data, initial=_place_as_typed(plan, sender, initial or {}), **options)
        say = partial(translated, plan, language=language)

        def label(key: str) -> str:
            return coded(form.fields[key].code, say(form.fields[key].wording))

        def hint(key: str, usual: str) -> str:
            return say(form.fields[key].hint) or usual

        rivers = _rivers(plan, sender, say)
        other = (OTHER_WATER, _("Other water, not listed here"))
        banks = [(key, say(form.fields["bank"].options[key])) for key in Bank.values]
        self.fields = {
            "river": select(label("river"), [("", "–"), *rivers, other]),
            "water_name": text_input(_("Name of the other water")),
            "flows_into": select(_("First listed river that it reaches"), [("", "–"), *rivers]),
            "km": text_input(label("km"), hint("km", _("An estimate is enough."))),
            **_km_system(plan),
            "bank": text_input(label("bank"), hint("bank", _("Looking downstream."))),
            "place": text_input(label("place"), hint("place", _("Give this, the km, or both."))),
        }
        self._bank = say(form.fields["bank"].wording)
        banks.append((UNKNOWN, say(form.words.not_known)))
        self.fields["bank"].widget = forms.RadioSelect(choices=banks)

    @property
    def closer(self) -> "Fold":
        """What narrows the place down. A message can go without it."""
        names = [name for name in ("bank", "km_system") if name in self.fields]
        title = " · ".join([self._bank, *(str(self[name].label) for name in names[1:])])
        return Fold(title, [Row(self[name], None, None) for name in names])

    def given(self) -> Answers:
        return {name: None if is_blank(value) else value for name, value in self._typed().items()}


@dataclass(frozen=True)
class Row:
    """A question's inputs, bound for the template."""

    value: forms.BoundField
    unit: forms.BoundField | None
    unknown: forms.BoundField | None

    @property
    def inputs(self) -> list[forms.BoundField]:
        return [bound for bound in (self.value, self.unit, self.unknown) if bound is not None]

    @property
    def is_in_use(self) -> bool:
        return any(bound.errors or bound.value() for bound in self.inputs)


@dataclass(frozen=True)
class Fold:
    """Questions in a <details>, which is open if they hold an answer or an error."""

    title: str
    rows: list[Row]
    inner: "Fold | None" = None

    @property
    def is_open(self) -> bool:
        return any(row.is_in_use for row in self.rows) or bool(self.inner and self.inner.is_open)


class DetailsForm(_ReportForm):
    """All fields of a kind's form but its place. `initial` is a stored report."""

    template_name = "forms_templates/details_form.html"

    def __init__(
        self,
        version: PlanVersion,
        kind: str,
        zone: tzinfo,
        data: Data | None = None,
        initial: Data | None = None,
        *,
        language: str | None = None,
        **options: Any,
    ) -> None:
        super().__init__(data, **options)
        self.definition, self.kind = form_for(version, kind), kind
        self.say = partial(translated, version.plan, language=language)
        report = initial or {}
        self.own = self._ask([f for f in self.definition.fields_of() if f.key not in PLACE_KEYS])
        self.lists: dict[str, list[list[Question]]] = {}
        self._add(self.own, report, zone)
        for key in self.definition.list_keys:
            rows = self._rows_to_show(key, report)
            fields = self.definition.fields_of(key)
            self.lists[key] = [self._ask(fields, f"{key}.{index}.") for index in range(len(rows))]
            for questions, row in zip(self.lists[key], rows, strict=True):
                self._add(questions, row, zone)

        cleared = [question for question in self.own if question.field.type is Type.KM]
        for question in cleared:
            river = river_name(version.plan, version.plan.main_river)
            self.fields[question.path].help_text = _("On the %(river)s.") % {"river": river}
        if cleared:
            self.fields |= _km_system(version.plan)
            self.initial["km_system"] = report.get("km_system")

    def given(self) -> Answers:
        """Every field that is shown, the empty ones as None, which clears them in a follow-up."""
        typed = self._typed()

        def answers(questions: list[Question]) -> Answers:
            return {k: v for q in questions for k, v in q.given(typed, self.initial).items()}

        given = answers(self.own)
        if "km_system" in typed:
            given["km_system"] = typed["km_system"] or None
        # Empty rows stay, so that the path of an error is the name of its input.
        for key, rows in self.lists.items():
            given[key] = [answers(questions) for questions in rows]
        for key, table in self.definition.tables.items():
            for name, row in zip(table.rows, given[key], strict=True):
                row["name"] = name
        return given

    @property
    def first(self) -> list[Row]:
        """What is in view. Of a report that is only the substance, and what is required."""
        rows = self._urgent_rows()
        if SUBSTANCES not in self.lists:
            return rows
        return [replace(row, unknown=None) for row in rows if _stays_in_view(row)]

    def _urgent_rows(self) -> list[Row]:
        """The priority fields in the form's order, with the free text last."""
        order = list(self.definition.fields)
        questions = [*self.own, *self.lists.get(SUBSTANCES, [[]])[0]]
        questions.sort(key=lambda q: (q.field.key == "remarks", order.index(q.field.key)))
        urgent = [question for question in questions if _is_urgent(question)]
        rows = self._rows(urgent)
        kms = [n for n, question in enumerate(urgent, start=1) if question.field.type is Type.KM]
        if "km_system" in self.fields:
            rows.insert(max(kms, default=len(rows)), Row(self["km_system"], None, None))
        return rows

    @property
    def folds(self) -> Iterator[Fold]:
        if SUBSTANCES in self.lists:
            if next_up := [row for row in self._urgent_rows() if not _stays_in_view(row)]:
                names = {row.value.name for row in next_up}
                fields = (question.field for question in self.own if question.path in names)
                yield Fold(" · ".join(self.say(f.wording) for f in fields if not f.extra), next_up)
            yield from self._substance_folds(*self.lists[SUBSTANCES])
        for section in self.definition.sections:
            if table := section.table:
                for name, questions in zip(table.rows.values(), self.lists[table.key], strict=True):
                    yield Fold(coded(section.code, name), self._rows(questions))
            elif rest := [q for q in self.own if q.field in section.asked and not _is_urgent(q)]:
                title = self.say(section.wording) or _("Further details")
                yield Fold(coded(section.code, title), self._rows(rest))

    def _substance_folds(self, first: list[Question], *others: list[Question]) -> Iterator[Fold]:
        rest = self._rows(question for question in first if not _is_urgent(question))
        for row in self._rows(filter(_is_urgent, first)):
            if row.unknown is not None:  # here, away from its field, the tick must name it
                row.unknown.label = row.unknown.field.widget.attrs["aria-label"]
                rest.append(Row(row.unknown, None, None))
        if rest:
            yield Fold(_("More about the substance"), rest)
        # Each lies inside the one before, so that only one spare shows at a time.
        fold = None
        for number, questions in reversed(list(enumerate(others, start=2))):
            rows = self._rows(sorted(questions, key=lambda question: not _is_urgent(question)))
            used = any(row.is_in_use for row in rows)
            title = _("Substance %(number)d") if used else _("Add substance %(number)d")
            fold = Fold(title % {"number": number}, rows, fold)
        if fold:
            yield fold

    def _ask(self, fields: Iterable[Field], prefix: str = "") -> list[Question]:
        words = self.definition.words
        return [Question(f, prefix, words, self.say) for f in fields if f.asked_in(self.kind)]

    def _add(self, questions: list[Question], answers: Data, zone: tzinfo) -> None:
        for question in questions:
            self.fields |= question.inputs(zone)
            self.initial.update(question.initial(answers, zone))

    def _rows_to_show(self, key: str, report: Data) -> list[Answers]:
        rows = rows_of(self.definition, key, report)
        if key in self.definition.tables:
            return rows
        pattern = re.compile(rf"{re.escape(self.add_prefix(key))}\.([0-9]{{1,2}})\.")
        typed = (pattern.match(name) for name in self.data if self.data[name])
        used = max([len(rows), *(int(match[1]) + 1 for match in typed if match)])
        return [*rows, *[{}] * (min(used + SPARE_SUBSTANCES, MAX_SUBSTANCES) - len(rows))]

    def _rows(self, questions: Iterable[Question]) -> list[Row]:
        def bound(name: str) -> forms.BoundField | None:
            return self[name] if name in self.fields else None

        return [Row(self[q.path], bound(q.unit_path), bound(q.unknown_path)) for q in questions]


def _is_urgent(question: Question) -> bool:
    return question.field.priority or question.field.required


def _stays_in_view(row: Row) -> bool:
    return row.value.field.required or row.value.name.startswith(f"{SUBSTANCES}.")


def _place_as_typed(plan: Plan, sender: str, report: Data) -> Answers:
    typed = {key: report[key] for key in PLACE_KEYS if key in report}
    if isinstance(typed.get("km"), int | float):
        typed["km"] = write_number(typed["km"])
    unknown = {"km": "?", "place": "?", "bank": UNKNOWN}
    typed |= {key: word for key, word in unknown.items() if is_unknown(report, key)}
    if any(span.centre == sender for span in plan.spans):
        typed.setdefault("river", plan.main_river)
    return typed


def _rivers(plan: Plan, sender: str, say: Callable[[Wording], str]) -> list[Any]:
    """The main river, then the sender's own tributaries, then all others."""
    named = sorted(
        ((key, say(r.names)) for key, r in plan.rivers.items()), key=lambda r: fold(r[1])
    )
    own: list[tuple[str, str]] = []
    others: list[tuple[str, str]] = []
    for key, name in named:
        if key != plan.main_river:
            is_own = any(sender in reach for reach in plan.rivers[key].course)
            (own if is_own else others).append((key, name))
    groups = [(_("Tributaries in your area"), own), (_("Other tributaries"), others)]
    return [(plan.main_river, say(plan.main.names)), *(g for g in groups if g[1])]


def _km_system(plan: Plan) -> dict[str, forms.Field]:
    """Asked only where the main river is counted in more than one way."""
    systems = [
        (key, translated(plan, system.names)) for key, system in plan.main.km_systems.items()
    ]
    choices = [("", _("Work it out from the km")), *systems]
    return {"km_system": select(_("Kilometre system"), choices)} if systems[1:] else {}

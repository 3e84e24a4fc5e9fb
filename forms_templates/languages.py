"""A form in its reader's language. What is sent and printed stays in the plan's own."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest

from alertplan import languages
from alertplan.centres.models import Centre
from forms_templates.definitions import form_for, printed_wordings, report_form
from forms_templates.schema import Form
from forms_templates.sheets import Change, Sheet, Words, one_line
from rivers.models import PlanVersion
from rivers.schema.base import Wording
from rivers.schema.plan import Plan
from rivers.wording import translated

# The attributes of a sheet and its parts that hold the form's wordings, not a person's text.
_WORDED = {"kind", "exercise", "caveat", "title", "row_label", "caption", "label", "hint"}


@dataclass(frozen=True)
class FormLanguage:
    code: str
    offered: tuple[str, ...] = ()  # empty where the interface's own switch offers them all

    @classmethod
    def of(cls, request: HttpRequest, plan: Plan, centre: Centre) -> "FormLanguage":
        """The chosen one; else the centre's, if the interface lacks it; else the interface's."""
        offered = tuple(sorted({*plan.languages, *plan.translations}))
        beyond = [code for code in offered if languages.with_catalogue(code) != code]
        if not beyond:
            return cls(languages.active())
        if (chosen := request.COOKIES.get(languages.FORM_COOKIE)) in offered:
            return cls(chosen, offered)
        listed = plan.centres.get(centre.code)
        own = listed.language if listed else centre.language
        return cls(own if own in beyond else languages.active(), offered)

    @property
    def name(self) -> str:
        return languages.own_name(self.code)

    @property
    def choices(self) -> list[tuple[str, str]]:
        return [(code, languages.own_name(code)) for code in self.offered]


def translate_sheet(sheet: Sheet, version: PlanVersion, kind: str, language: str) -> Sheet:
    """The stored sheet with its labels and options in that language, if the plan has it."""
    if language in sheet.languages or language not in version.plan.translations:
        return sheet
    return _Translator(version, kind, language).sheet(sheet)


class _Translator:
    """A sheet has only the printed texts, so each is traced back to its wording."""

    def __init__(self, version: PlanVersion, kind: str, language: str) -> None:
        self.plan, self.language = version.plan, language
        self.form = form_for(version, kind)
        procedure, words = self.plan.procedure, self.form.words
        names = [rule.name for rule in procedure.kinds.values()]
        common = [*names, procedure.exercise.mark, *words.model_dump().values()]
        self.labels = self._traced(
            [*_wordings(report_form(version)), *common, *_wordings(self.form)]
        )
        self.values = self._traced([*names, words.not_known])
        self.rivers = self._traced(river.names for river in self.plan.rivers.values())

    def sheet(self, sheet: Sheet) -> Sheet:
        changes = [self._change(change) for change in sheet.changes]
        own = {"languages": (self.language,), "changes": changes}
        return Sheet.model_validate(self._walk(sheet.model_dump()) | own)

    def _walk(self, node: dict[str, Any]) -> dict[str, Any]:
        done = dict(node)
        for name, child in node.items():
            if not (child and isinstance(child, tuple)):
                continue
            if name in _WORDED:
                done[name] = self._label(child)
            elif name == "legend":
                done[name] = [self._label(line) for line in child]
            elif name == "value":
                known = self.rivers if node["key"] == "river" else self.values
                done[name] = known.get(child, child)
            elif isinstance(child[0], dict):
                done[name] = [self._walk(inner) for inner in child]
        return done

    def _label(self, words: Words) -> Words:
        if words in self.labels:
            return self.labels[words]
        return (self._start_of(one_line(words), self.form.words.substance),)  # "Substance 2: …"

    def _change(self, change: Change) -> Change:
        words = self.form.words
        for field in self.form.fields.values():
            code = f"{self.form.code_of(field)} ".lstrip()
            start = code + one_line(self._printed(field.wording))
            if change.label == start or change.label.startswith(f"{start} ("):
                options = [*field.options.values(), words.answer_yes, words.answer_no]
                answers = {one_line(self._printed(o)): o for o in (*options, words.not_known)}
                before, after = (
                    self._say(answers[text]) if text in answers else text
                    for text in (change.before, change.after)
                )
                label = code + self._start_of(change.label.removeprefix(code), field.wording)
                return Change(label=label, before=before, after=after)
        return change

    def _start_of(self, text: str, wording: Wording) -> str:
        start = one_line(self._printed(wording))
        return self._say(wording) + text.removeprefix(start) if text.startswith(start) else text

    def _traced(self, wordings: Iterable[Wording]) -> dict[Words, Words]:
        return {self._printed(wording): (self._say(wording),) for wording in wordings if wording}

    def _printed(self, wording: Wording) -> Words:
        return tuple(translated(self.plan, wording, language) for language in self.plan.languages)

    def _say(self, wording: Wording) -> str:
        return translated(self.plan, wording, self.language)


def _wordings(form: Form) -> Iterator[Wording]:
    for layout in form.layouts:
        yield from (wording for _path, wording in printed_wordings(layout.model_dump()))

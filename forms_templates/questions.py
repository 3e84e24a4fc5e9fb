"""One field of a definition as inputs on a page. They check nothing: clean_report does."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime, tzinfo
from typing import Any

from django import forms
from django.utils.html import format_html
from django.utils.translation import gettext as _

from alertplan.reading.numbers import write_number
from alertplan.reading.times import write_moment
from alertplan.reading.units import write_unit
from forms_templates.answers import UNKNOWN, Answers, is_blank, is_unknown
from forms_templates.schema import Field, Type, Words
from rivers.schema.base import Wording

_TICKED = (Type.YES_NO, Type.CHOICE, Type.CHOICES)


def text_input(label: str, help_text: str = "", *, required: bool = False) -> forms.Field:
    # No maxlength, with which a browser cuts pasted text without a word.
    widget = forms.TextInput({"autocomplete": "off"})
    return forms.Field(label=label, help_text=help_text, required=required, widget=widget)


def select(label: str, choices: Iterable[Any], help_text: str = "") -> forms.Field:
    widget = forms.Select(choices=list(choices))
    return forms.Field(label=label, help_text=help_text, required=False, widget=widget)


def coded(code: str, label: str) -> str:
    """A label after its official code, by which centres refer to a field on the telephone."""
    return format_html('<span class="code">{}</span> {}', code, label) if code else label


@dataclass(frozen=True)
class Question:
    """The input for a value, with those for its unit and for "not known" where it has them."""

    field: Field
    prefix: str  # such as "substances.0."
    words: Words
    say: Callable[[Wording], str]  # in the language of the form

    @property
    def path(self) -> str:
        return self.prefix + self.field.name

    @property
    def unit_path(self) -> str:
        return self.prefix + self.field.unit_name

    @property
    def unknown_path(self) -> str:
        return f"{self.path}.not_known"

    @property
    def may_be_unknown(self) -> bool:
        return (self.field.expected or self.field.not_known_box) and not self.field.required

    def inputs(self, zone: tzinfo) -> dict[str, forms.Field]:
        field = self.field
        name = self.say(field.wording)
        label = coded(field.code, f"{name} ({write_unit(field.unit)})" if field.unit else name)
        value = text_input(label, self._help(zone), required=field.required)
        if field.type in _TICKED:
            value.widget = self._options()
        elif field.type is Type.LONG_TEXT:
            value.widget = forms.Textarea({"rows": 3})
        inputs = {self.path: value}
        if field.units:
            units = [("", "–"), *((unit, write_unit(unit)) for unit in field.units)]
            inputs[self.unit_path] = select(_("Unit"), units)
            inputs[self.unit_path].widget.attrs["aria-label"] = f"{_('Unit')}: {name}"
        if self.may_be_unknown and field.type not in (*_TICKED, Type.LONG_TEXT, Type.KM):
            unknown = self.say(self.words.not_known)
            box = forms.CheckboxInput({"aria-label": f"{unknown}: {name}"})
            inputs[self.unknown_path] = forms.Field(label=unknown, required=False, widget=box)
        return inputs

    def initial(self, answers: Mapping[str, Any], zone: tzinfo) -> Answers:
        """A stored answer as it would be typed."""
        field, value = self.field, answers.get(self.field.name)
        if is_unknown(answers, field.name):
            if field.type in _TICKED:
                return {self.path: UNKNOWN}
            if self.unknown_path in self.inputs(zone):
                return {self.unknown_path: True}
            return {self.path: "?"}
        if value is None:
            return {}
        if field.type is Type.MOMENT:
            value = write_moment(datetime.fromisoformat(value), zone)
        elif field.type is Type.YES_NO:
            value = "true" if value else "false"
        elif field.type in (Type.NUMBER, Type.KM):
            value = f"{answers.get(field.qualifier_name, '')} {write_number(value)}".lstrip()
        unit = {self.unit_path: answers.get(field.unit_name)} if field.units else {}
        return {self.path: value} | unit

    def given(self, typed: Mapping[str, Any], initial: Mapping[str, Any]) -> Answers:
        value = typed[self.path]
        if self.field.type is Type.CHOICES and isinstance(value, list):
            value = [option for option in value if option != UNKNOWN] or (UNKNOWN if value else [])
        # With both a value and the tick, the one that this person added counts.
        if typed.get(self.unknown_path) and (is_blank(value) or value == initial.get(self.path)):
            value = UNKNOWN
        unit = {self.field.unit_name: typed[self.unit_path] or None} if self.field.units else {}
        return {self.field.name: None if is_blank(value) else value} | unit

    def _options(self) -> forms.Widget:
        field, words = self.field, self.words
        offered = words.yes_or_no if field.type is Type.YES_NO else field.options
        options = [(key, self.say(wording)) for key, wording in offered.items()]
        if not field.required and not field.marks:
            options.append((UNKNOWN, self.say(words.not_known)))
        if field.type is Type.CHOICES:
            return forms.CheckboxSelectMultiple(choices=options)
        if field.type is Type.CHOICE and not field.required:
            return forms.Select(choices=[("", "–"), *options])
        return forms.RadioSelect(choices=options)

    def _help(self, zone: tzinfo) -> str:
        hints = [self.say(self.field.hint)]
        if self.field.type is Type.MOMENT:
            hints.append(_("Like 30.01.2000 22:00, in %(zone)s time.") % {"zone": zone})
        if self.field.key == "observed_at":
            hints.append(_("Leave it empty if it is now."))
        return " ".join(filter(None, hints))

"""A draft keeps only the inputs that a person changed.

So a follow-up that waits while another report arrives takes up that report's news, and does not
undo them. Inputs that only make sense together, such as a km and its river, change as one.
"""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.datastructures import MultiValueDict

from forms_templates.schema import PLACE_KEYS

Typed = dict[str, list[str]]


def with_changes(kept: Typed, form: forms.Form, posted: QueryDict) -> Typed:
    """`kept`, with this form's part replaced by what differs from its initial values."""
    before = _initial(form)
    after = {name: _texts(posted.getlist(name)) for name in form.fields}
    changed = {_group(name) for name in form.fields if before[name] != after[name]}
    shown = {_group(name) for name in form.fields}
    return {name: values for name, values in kept.items() if _group(name) not in shown} | {
        name: values
        for name, values in after.items()
        if _group(name) in changed and (values or before[name])
    }


def laid_over(form: forms.Form, kept: Typed) -> MultiValueDict[str, str]:
    """The data that shows the form's initial values with the changes."""
    changed = {_group(name) for name in kept}
    untouched = {name: v for name, v in _initial(form).items() if _group(name) not in changed}
    return MultiValueDict({name: values for name, values in (untouched | kept).items() if values})


def storable(text: str) -> str:
    """Browsers send a line break as two characters, and PostgreSQL cannot store a NUL."""
    return text.replace("\r\n", "\n").replace("\0", "")


def _initial(form: forms.Form) -> Typed:
    initial: Mapping[str, Any] = form.initial
    return {name: _texts(initial.get(name)) for name in form.fields}


def _texts(value: Any) -> list[str]:
    values = value if isinstance(value, list) else [value]
    return ["on" if v is True else storable(str(v)) for v in values if v not in (None, "")]


def _group(name: str) -> str:
    return "place" if name in PLACE_KEYS else name.partition(".")[0].removesuffix("_unit")

"""How every form is drawn, and how an action's refusal reaches it."""

from collections.abc import Iterator
from contextlib import contextmanager

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest, QueryDict


class BoundField(forms.BoundField):
    @property
    def is_marked_required(self) -> bool:
        """The mark says nothing on a form where every field is required."""
        return self.field.required and not all(f.required for f in self.form.fields.values())

    @property
    def anchor(self) -> str:
        """The id to which the error summary links."""
        return f"{self.auto_id}_group" if self.use_fieldset else self.id_for_label


class FormRenderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"
    bound_field_class = BoundField


def submitted(request: HttpRequest) -> QueryDict | None:
    """The data to bind a form to. `request.POST or None` would take an empty POST for a GET."""
    return request.POST if request.method == "POST" else None


@contextmanager
def refusals_as_messages(request: HttpRequest) -> Iterator[None]:
    """For a lone button: show an action's ValidationError on top of the next page."""
    try:
        yield
    except ValidationError as refusal:
        messages.error(request, " ".join(refusal.messages))


@contextmanager
def refusals_on(form: forms.BaseForm) -> Iterator[None]:
    """Put an action's ValidationError beside its field, or on top if the form has no such field."""
    try:
        yield
    except ValidationError as refusal:
        for name, errors in refusal.update_error_dict({}).items():
            form.add_error(name if name in form.fields else None, ValidationError(errors))

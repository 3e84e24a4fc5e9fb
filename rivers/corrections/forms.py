from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from alertplan.reading.numbers import read_number, write_number
from rivers.corrections.correcting import REASON_LENGTH
from rivers.corrections.items import Item, Value


class NumberField(forms.CharField):
    def to_python(self, value: Any) -> Any:
        if not (typed := super().to_python(value)):
            return None
        number = read_number(typed)
        if number.qualifier:
            raise ValidationError(_("Give a plain number."))
        return int(number.value) if number.value % 1 == 0 else float(number.value)


class ItemForm(forms.Form):
    version = forms.IntegerField(widget=forms.HiddenInput)
    is_checked = forms.BooleanField(label=_("We have checked this"), required=False)
    reason = forms.CharField(label=_("Source or reason"), required=False, max_length=REASON_LENGTH)

    def __init__(self, data: Any, *, item: Item, version: int) -> None:
        typed = {name: as_typed(value.get(), value) for name, value in item.values.items()}
        super().__init__(data, initial=typed | {"version": version})
        self.item = item
        for name, value in item.values.items():
            options: dict[str, Any] = {
                "label": capfirst(value.label),
                "required": not value.is_optional,
            }
            choice = forms.ChoiceField(choices=value.choices, **options)
            self.fields[name] = choice if value.choices else NumberField(**options)

    @property
    def value_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.item.values]


def as_typed(stored: Any, value: Value) -> str:
    if stored is None:
        return ""
    return str(stored) if value.choices else write_number(Decimal(str(stored)))


def in_words(stored: Any, value: Value) -> str:
    typed = as_typed(stored, value)
    return dict(value.choices).get(typed, typed) or "–"

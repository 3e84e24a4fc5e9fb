"""What the pages ask. The actions check the answers."""

import re
from datetime import datetime
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from alertplan.reading.times import read_moment
from civil_protection.wide_area.models import Priority, Resource
from civil_protection.wide_area.recording import check_position


class MomentField(forms.CharField):
    def clean(self, value: Any) -> datetime | None:
        typed, zone = super().clean(value), timezone.get_current_timezone()
        return read_moment(typed, zone, today=timezone.localdate()) if typed else None


class NumbersField(forms.CharField):
    def clean(self, value: Any) -> list[int]:
        words = re.findall(r"[^\s,;]+", super().clean(value))
        if len(words) > 1000 or not all(re.fullmatch("[0-9]{1,9}", word) for word in words):
            raise ValidationError(_("Give up to 1000 incident numbers, such as 12, 15, 31."))
        return [int(word) for word in words]


class ResourceField(forms.ModelChoiceField):  # type: ignore[type-arg]
    """Offers the free ones, but takes any: the action says where one has gone meanwhile."""

    def __init__(self, free: QuerySet[Resource], *, among: QuerySet[Resource]) -> None:
        super().__init__(free, label=_("Resource"))
        self.among = among

    def to_python(self, value: Any) -> Resource | None:
        return forms.ModelChoiceField(self.among).to_python(value)


class IncidentForm(forms.Form):
    token = forms.CharField(widget=forms.HiddenInput, max_length=64)
    what = forms.CharField(label=_("What"), widget=forms.TextInput({"accesskey": "n"}))
    address = forms.CharField(label=_("Address"))
    municipality = forms.CharField(
        label=_("Municipality"), required=False, widget=forms.TextInput({"list": "municipalities"})
    )
    priority = forms.TypedChoiceField(
        label=_("Priority"), choices=Priority.choices, coerce=int, initial=Priority.CAN_WAIT
    )
    caller = forms.CharField(label=_("Caller"), required=False)
    details = forms.CharField(label=_("Details"), required=False)
    position = forms.CharField(
        label=_("Position"), required=False, widget=forms.TextInput({"placeholder": "49.32, 7.05"})
    )

    def clean_position(self) -> tuple[float | None, float | None]:
        typed, degrees = self.cleaned_data["position"], r"(-?[0-9]{1,3}[.,][0-9]{1,20})"
        if not typed:
            return None, None
        if not (match := re.fullmatch(rf"{degrees}[,; ]+{degrees}", typed)):
            raise ValidationError(_("Give latitude and longitude, such as 49.32, 7.05."))
        lat, lon = (float(number.replace(",", ".")) for number in match.groups())
        try:
            check_position(lat, lon)
        except ValidationError as refusal:
            raise ValidationError(refusal.messages) from None
        return lat, lon


class PeriodForm(forms.Form):
    since = MomentField(
        label=pgettext_lazy("time", "From"), required=False, help_text="01.11.2026 04:42"
    )
    until = MomentField(label=_("Until"), required=False, help_text="02.11.2026 18:00")

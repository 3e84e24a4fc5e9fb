from datetime import datetime
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from alertplan.reading.numbers import write_number
from alertplan.reading.times import read_moment, write_moment
from alertplan.reading.units import write_unit
from messaging import free_text
from messaging.exercises.models import Exercise
from messaging.exercises.scheduling import Scenario
from rivers.places import river_name
from rivers.schema.plan import Plan
from rivers.vocabulary import REPORTS, Bank, Kind

PLACE = ("river", "km", "bank", "place")
SUBSTANCE = {"substance": "name", "amount": "amount", "unit": "unit"}


class ScenarioForm(forms.Form):
    title = forms.CharField(label=_("Title"), max_length=free_text.TITLE_LENGTH)
    text = forms.CharField(
        label=_("Scenario"),
        max_length=free_text.TEXT_LENGTH,
        widget=forms.Textarea({"rows": 5}),
        help_text=_("Only the first centre gets this, when the exercise starts."),
    )
    starter = forms.ChoiceField(label=_("First centre"))
    starts_at = forms.CharField(
        label=_("Start"), max_length=60, help_text=_("Day and time, such as 24.03.2027 09:00.")
    )
    kind = forms.ChoiceField(label=_("Kind"))
    river = forms.ChoiceField(label=_("River"))
    km = forms.CharField(label=_("km"), required=False, max_length=30)
    bank = forms.ChoiceField(label=_("Bank"), required=False, choices=[("", ""), *Bank.choices])
    place = forms.CharField(label=_("Place"), required=False, max_length=300)
    substance = forms.CharField(label=_("Substance"), required=False, max_length=300)
    amount = forms.CharField(label=_("Amount"), required=False, max_length=30)
    unit = forms.ChoiceField(
        label=_("Unit"),
        required=False,
        choices=[(unit, unit and write_unit(unit)) for unit in ("", "t", "kg", "m3", "l")],
    )
    is_announced = forms.BooleanField(label=_("Announce it to all centres now"), required=False)
    has_all_clear = forms.BooleanField(label=_("It ends with an all-clear"), required=False)

    def __init__(self, data: Any, *, plan: Plan, exercise: Exercise | None) -> None:
        fresh = {"river": plan.main_river, "has_all_clear": plan.procedure.exercise.has_all_clear}
        super().__init__(data, initial=_as_typed(exercise) if exercise else fresh)
        kinds = (kind for kind in plan.procedure.kinds if kind in REPORTS - {Kind.THRESHOLD})
        offered: dict[str, list[tuple[str, Any]]] = {
            "starter": [(code, f"{code} {plan.centres[code].city}") for code in plan.alert_centres],
            "kind": [(kind.value, capfirst(kind.label)) for kind in kinds],
            "river": [(river, river_name(plan, river)) for river in plan.rivers],
        }
        for name, choices in offered.items():
            field = self.fields[name]
            assert isinstance(field, forms.ChoiceField)
            field.choices = choices

    def clean_starts_at(self) -> datetime:
        zone = timezone.get_current_timezone()
        return read_moment(self.cleaned_data["starts_at"], zone, today=timezone.localdate())

    @property
    def scenario(self) -> Scenario:
        given = dict(self.cleaned_data)
        report: dict[str, Any] = {key: value for key in PLACE if (value := given.pop(key))}
        row = {key: value for name, key in SUBSTANCE.items() if (value := given.pop(name))}
        return Scenario(**given, report=report | ({"substances": [row]} if row else {}))


class RemarkForm(forms.Form):
    text = forms.CharField(
        label=_("Your remark"),
        max_length=free_text.TEXT_LENGTH,
        widget=forms.Textarea({"rows": 4}),
        help_text=_("It becomes part of the evaluation, which all centres get."),
    )


def _as_typed(exercise: Exercise) -> dict[str, Any]:
    row: dict[str, Any] = next(iter(exercise.report.get("substances", [])), {})
    values: dict[str, Any] = exercise.report | {
        name: row.get(key) for name, key in SUBSTANCE.items()
    }
    numbers = {key: write_number(values[key]) for key in ("km", "amount") if values.get(key)}
    return (vars(exercise) | values | numbers) | {
        "text": exercise.scenario,
        "starter": exercise.starter.code,
        "starts_at": write_moment(exercise.starts_at, timezone.get_current_timezone()),
    }

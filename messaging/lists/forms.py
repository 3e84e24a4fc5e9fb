from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from alertplan.centres.forms import ContactForm
from alertplan.reading.numbers import write_number
from messaging.lists.terms import Terms
from messaging.models import Subscription, Unit
from rivers.schema.plan import Plan
from rivers.wording import in_language

DECIMAL = {"inputmode": "decimal", "autocomplete": "off"}


class ServiceForm(forms.Form):
    name = forms.CharField(label=_("Name"))
    unit = forms.ChoiceField(
        label=_("What it is"),
        choices=lambda: [(unit.value, capfirst(unit.label)) for unit in Unit],
        initial=Unit.SERVICE,
        widget=forms.RadioSelect,
    )
    kinds = forms.MultipleChoiceField(
        label=_("Kinds of message"),
        required=False,
        help_text=_("Tick none for all. Whoever got a report also gets its all-clear."),
        widget=forms.CheckboxSelectMultiple,
    )
    from_km = forms.CharField(
        label=_("Upstream end, km"), required=False, widget=forms.TextInput(DECIMAL)
    )
    to_km = forms.CharField(
        label=_("Downstream end, km"), required=False, widget=forms.TextInput(DECIMAL)
    )
    gets_exercises = forms.BooleanField(
        label=_("It takes part in exercises"),
        required=False,
        help_text=_("Expert and decision units always do."),
    )

    def __init__(self, *args: Any, plan: Plan, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        kinds = self.fields["kinds"]
        assert isinstance(kinds, forms.ChoiceField)
        kinds.choices = [(kind.value, capfirst(kind.label)) for kind in plan.procedure.kinds]
        systems = plan.main.km_systems
        if len(systems) > 1:
            self.fields["km_system"] = forms.ChoiceField(
                label=_("Counted in"),
                required=False,
                choices=[(key, in_language(s.names) or key) for key, s in systems.items()],
                widget=forms.RadioSelect,
            )

    @property
    def terms(self) -> Terms:
        typed = self.cleaned_data
        return Terms(
            unit=typed["unit"],
            kinds=typed["kinds"],
            from_km=typed["from_km"],
            to_km=typed["to_km"],
            km_system=typed.get("km_system", ""),
            gets_exercises=typed["gets_exercises"],
        )


class NewServiceForm(ServiceForm):
    channel = ContactForm.base_fields["channel"]
    address = ContactForm.base_fields["address"]


def as_typed(subscription: Subscription) -> dict[str, Any]:
    """The initial values of a `ServiceForm`."""
    ends = {"from_km": subscription.from_km, "to_km": subscription.to_km}
    return {
        "unit": subscription.unit,
        "kinds": subscription.kinds,
        "km_system": subscription.km_system,
        "gets_exercises": subscription.gets_exercises,
    } | {end: write_number(km) for end, km in ends.items() if km is not None}

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from alertplan.centres.models import Centre
from alertplan.tables.pages import UploadForm
from messaging.measurements.models import Station
from messaging.measurements.stations import MAX_NAME_LENGTH
from rivers.places import river_name
from rivers.schema.plan import Plan
from rivers.vocabulary import Bank
from rivers.wording import in_language


class StationForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=MAX_NAME_LENGTH)
    centre = forms.TypedChoiceField(label=_("Centre that is alerted"))
    river = forms.ChoiceField(label=_("River"))
    km = forms.CharField(label=_("River km"), required=False, max_length=64)
    km_system = forms.ChoiceField(label=_("Km system"), required=False)
    bank = forms.ChoiceField(label=_("Bank"), required=False, choices=[("", "–"), *Bank.choices])
    aliases = forms.CharField(
        label=_("Other names"),
        help_text=_("What laboratories and loggers call it, one name a line."),
        required=False,
        max_length=5000,
        widget=forms.Textarea({"rows": 3}),
    )
    is_active = forms.BooleanField(
        label=_("In service: its values are stored and raise alerts"), required=False, initial=True
    )

    def __init__(self, *args: Any, plan: Plan, centres: list[Centre], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        fields: dict[str, Any] = self.fields
        by_code = {centre.code: centre for centre in centres}
        fields["centre"].choices = [(code, str(centre)) for code, centre in by_code.items()]
        fields["centre"].coerce = by_code.get
        fields["river"].choices = [(river, river_name(plan, river)) for river in plan.rivers]
        systems = [(key, in_language(s.names)) for key, s in plan.main.km_systems.items()]
        fields["km_system"].choices = [("", "–"), *systems]
        if len(systems) == 1:
            del fields["km_system"]

    def clean_aliases(self) -> list[str]:
        return list(filter(None, map(str.strip, self.cleaned_data["aliases"].splitlines())))


class LabFileForm(UploadForm):
    station = forms.ChoiceField(label=_("Station"), required=False)
    time_zone = forms.ChoiceField(
        label=_("Times without a zone are in"),
        required=False,
        choices=[
            ("", _("the station's local time")),
            ("+01:00", _("CET all year, without summer time")),
            ("+02:00", _("EET all year, without summer time")),
            ("UTC", "UTC"),
        ],
    )
    decimal_mark = forms.ChoiceField(
        label=_("Decimal mark"),
        required=False,
        choices=[
            ("", _("as the file's numbers show")),
            (",", _("comma: 1,250 is one and a quarter")),
            (".", _("point: 1.250 is one and a quarter")),
        ],
    )

    def __init__(self, *args: Any, stations: list[Station], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field: Any = self.fields["station"]
        in_service = [(station.code, station.name) for station in stations if station.is_active]
        field.choices = [("", _("as the file says")), *in_service]

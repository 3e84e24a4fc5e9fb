"""The forms of a station. They only collect: `checking` and the actions judge."""

import json
from datetime import datetime
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.html import format_html
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from alertplan.reading.times import write_moment
from civil_protection.public_warning import catalogue, regional_keys
from civil_protection.public_warning.checking import LIMITS
from civil_protection.public_warning.drafts import Draft, Text
from civil_protection.public_warning.models import Bulletin, Function, Station, StoredArea
from civil_protection.public_warning.vocabulary import (
    CRITERIA,
    LANGUAGES,
    Audience,
    Kind,
    Level,
    Manner,
    Mode,
)

MOST_CHECKBOXES = 30
PARTS = {
    "headline": _("Headline"),
    "description": _("What has happened"),
    "instruction": _("Further instructions"),
}


def explained(label: object, explanation: object) -> str:
    return format_html("<span><strong>{}</strong><small>{}</small></span>", label, explanation)


def capitalised(choices: Any) -> list[tuple[Any, str]]:
    return [(value, capfirst(str(label))) for value, label in choices]


def lines(rows: int) -> forms.Textarea:
    return forms.Textarea(attrs={"rows": rows})


class StartForm(forms.Form):
    subject = forms.ChoiceField(label=_("What is the danger?"))
    mode = forms.ChoiceField(
        label=_("Is it real?"),
        choices=capitalised(Mode.choices[:2]),
        widget=forms.RadioSelect,
        initial=Mode.ACTUAL,
    )
    disclose = forms.MultipleChoiceField(
        label=_("Take from the river report"),
        help_text=_("A template gets the river's name. Nothing else is taken unless you tick it."),
        choices=[("place", _("The place")), ("substances", _("The names of the substances"))],
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )

    def __init__(self, data: QueryDict | None, station: Station, *, from_incident: bool) -> None:
        super().__init__(
            data, initial={"subject": "template:drinking_water" if from_incident else ""}
        )
        allowed = {
            name: category
            for name, category in catalogue.categories().items()
            if category.may_be_issued_by(station.kind, Kind.WARNING)
        }
        templates = [
            (f"template:{name}", str(template))
            for name, template in catalogue.templates().items()
            if name != catalogue.TEST_TEMPLATE
        ]
        _offer(
            self,
            "subject",
            [
                ("", _("Choose…")),
                (_("From a template"), templates),
                (_("From nothing"), [(f"category:{name}", str(c)) for name, c in allowed.items()]),
            ],
        )
        if not from_incident:
            del self.fields["disclose"]

    def options(self) -> dict[str, Any]:
        given = dict(self.cleaned_data)
        what, __, name = given.pop("subject").partition(":")
        return given | {what: name}


class DraftForm(forms.Form):
    revision = forms.IntegerField(widget=forms.HiddenInput)
    level = forms.TypedChoiceField(
        label=pgettext_lazy("civil protection", "Level"),
        coerce=int,
        empty_value=None,
        widget=forms.RadioSelect,
    )
    event = forms.CharField(label=_("What kind of event is it?"))
    is_local_finding = forms.BooleanField(label=_("The hazard was found locally"))
    audiences = forms.MultipleChoiceField(label=_("Audiences"), widget=forms.CheckboxSelectMultiple)
    asks_for_supraregional = forms.BooleanField(
        label=_("Ask the full station to add supra-regional media")
    )
    areas = forms.MultipleChoiceField(label=_("Stored areas"), widget=forms.CheckboxSelectMultiple)
    polygon = forms.CharField(
        label=_("Corners of a drawn area"),
        help_text=_("One on each line, latitude first: 49.63, 8.36"),
        widget=lines(4),
    )
    area_name = forms.CharField(label=_("Name of the drawn area"))
    expires = forms.CharField(
        label=_("Valid until"),
        help_text=_("Such as 01.11.2026 18:00. Leave it empty for “until the all-clear”."),
    )
    instructions = forms.MultipleChoiceField(
        label=_("Standard instructions"),
        help_text=_("They are added in every language."),
        widget=forms.CheckboxSelectMultiple,
    )
    function = forms.TypedChoiceField(label=_("Function"), coerce=int, empty_value=None)
    condition_is_met = forms.BooleanField(label=_("The function's condition is met"))
    decided_by = forms.CharField(label=_("Name"))
    decided_how = forms.ChoiceField(
        label=_("How it reached us"), choices=capitalised(Manner.choices), widget=forms.RadioSelect
    )
    decided_at = forms.CharField(label=_("Decided at"))

    def __init__(self, data: QueryDict | None, bulletin: Bulletin, now: datetime) -> None:
        super().__init__(data, initial=_as_typed(bulletin, now))
        self.bulletin, station = bulletin, bulletin.station
        self.offered_areas = _areas_for(station, bulletin.draft.areas)
        functions = list(station.functions.filter(is_active=True))
        audiences = [
            choice
            for choice in Audience.choices
            if station.is_central or choice[0] != Audience.SUPRAREGIONAL_MEDIA
        ]
        if len(self.offered_areas) > MOST_CHECKBOXES:
            self.fields["areas"].widget = forms.SelectMultiple(attrs={"size": 10})
        _offer(
            self,
            "level",
            [(level.value, explained(level.label, CRITERIA[level])) for level in Level],
        )
        _offer(self, "audiences", capitalised(audiences))
        _offer(self, "areas", [(area.key, area.name) for area in self.offered_areas])
        _offer(
            self,
            "instructions",
            [
                (code, catalogue.for_the_reader(words))
                for code, words in catalogue.instructions().items()
            ],
        )
        _offer(
            self, "function", [("", _("Choose…")), *((f.pk, _with_limits(f)) for f in functions)]
        )
        for language in LANGUAGES:
            for part, label in PARTS.items():
                widget = (
                    forms.TextInput()
                    if part == "headline"
                    else lines(3 if part == "description" else 2)
                )
                widget.attrs["lang"] = language
                self.fields[f"{part}_{language}"] = forms.CharField(label=label, widget=widget)
            self.fields[f"headline_{language}"].help_text = (
                _("Up to %d characters.") % LIMITS["headline"]
            )
        for name in _needless(bulletin, functions):
            del self.fields[name]
        for name, field in self.fields.items():
            field.required = name == "revision"

    @property
    def languages(self) -> list[tuple[str, list[forms.BoundField], bool]]:
        """Each with its fields, and whether it will be published."""
        return [
            (
                name,
                [self[f"{part}_{code}"] for part in PARTS],
                bool(self[f"headline_{code}"].value()),
            )
            for code, name in LANGUAGES.items()
        ]

    def draft(self) -> Draft:
        given = {name: value for name, value in self.cleaned_data.items() if name != "revision"}
        texts = {
            code: Text(**{part: given.pop(f"{part}_{code}") for part in PARTS})
            for code in LANGUAGES
        }
        if given.get("polygon") == self.initial["polygon"]:
            del given["polygon"]  # it may be GeoJSON from the API
        return self.bulletin.draft.but(
            **given, texts={code: text for code, text in texts.items() if text}
        )


class SignedForm(forms.Form):
    revision = forms.IntegerField(widget=forms.HiddenInput)
    supraregional = forms.BooleanField(label=_("Add supra-regional media"), required=False)
    code = forms.CharField(
        label=_("Code from your authenticator app"),
        max_length=40,
        widget=forms.TextInput(attrs={"autocomplete": "one-time-code"}),
    )


class ReturnForm(forms.Form):
    revision = forms.IntegerField(widget=forms.HiddenInput)
    reason = forms.CharField(label=_("Reason"), widget=lines(3))


class ToldForm(forms.Form):
    manner = forms.ChoiceField(
        label=_("How"), choices=capitalised(Manner.choices), initial=Manner.TELEPHONE
    )


class HandOverForm(ToldForm):
    to = forms.CharField(label=_("Station and person"))
    field_order = ["to", "manner"]


def _offer(form: forms.Form, name: str, choices: list[Any]) -> None:
    field = form.fields[name]
    assert isinstance(field, forms.ChoiceField)
    field.choices = choices


def _as_typed(bulletin: Bulletin, now: datetime) -> dict[str, Any]:
    draft = bulletin.draft
    texts = {
        f"{part}_{code}": getattr(text, part)
        for code, text in draft.texts.items()
        for part in PARTS
    }
    return (
        draft.model_dump()
        | texts
        | {
            "revision": bulletin.revision,
            "polygon": draft.polygon
            if isinstance(draft.polygon, str)
            else json.dumps(draft.polygon),
            "decided_at": draft.decided_at or write_moment(now, bulletin.station.centre.zone),
        }
    )


def _areas_for(station: Station, chosen: list[str]) -> list[StoredArea]:
    """Those within the station's own, or all if it has none."""
    own = [area.key for area in station.areas.all()]
    return [
        area
        for area in StoredArea.objects.defer("outline")
        if not own or area.key in chosen or any(regional_keys.lies_in(area.key, key) for key in own)
    ]


def _with_limits(function: Function) -> str:
    highest = Level(function.highest_level)
    limit = "" if highest == Level.HIGH else _("up to level %s") % highest.numeral
    condition = function.condition and _("only if %s") % function.condition
    return ", ".join(filter(None, [function.title, limit, condition]))


def _needless(bulletin: Bulletin, functions: list[Function]) -> set[str]:
    warning, station = bulletin.warning, bulletin.station
    is_first, is_test = bulletin.kind == Kind.WARNING, warning.mode == Mode.TEST
    is_all_clear = bulletin.kind == Kind.ALL_CLEAR
    cases = {
        "level audiences asks_for_supraregional event": is_all_clear,
        "areas polygon area_name expires": is_all_clear,
        "function condition_is_met decided_by decided_how decided_at": is_test,
        "condition_is_met": not any(function.condition for function in functions),
        "asks_for_supraregional": station.is_central,
        "event": warning.category != catalogue.OTHER or is_test,
        "is_local_finding": not (is_first and station.kind in warning.hazard.local),
    }
    return {name for names, applies in cases.items() if applies for name in names.split()}

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from alertplan.reading.numbers import write_number
from alertplan.tables.pages import UploadForm
from messaging import free_text
from messaging.statistics import facets, history_rows
from messaging.statistics.models import Case, Cause
from rivers.places import OTHER_WATER
from rivers.schema.plan import Plan
from rivers.vocabulary import Group


class CaseForm(forms.Form):
    kind = forms.ChoiceField(label=_("Kind"))
    river = forms.ChoiceField(label=_("River"), required=False)
    group = forms.ChoiceField(label=_("Substance group"), choices=Group.choices)
    cause = forms.ChoiceField(label=_("Cause"), choices=Cause.choices)
    risk_index = forms.CharField(label=_("Water risk index"), required=False, max_length=20)
    is_counted = forms.BooleanField(label=_("Counts in the statistics"), required=False)
    reason = forms.CharField(
        label=_("Reason"),
        required=False,
        max_length=free_text.TEXT_LENGTH,
        widget=forms.Textarea({"rows": 2}),
    )

    def __init__(self, data: Any, *, case: Case, plan: Plan) -> None:
        index = "" if case.risk_index is None else write_number(case.risk_index)
        super().__init__(data, initial=vars(case) | {"risk_index": index})
        for name, facet, keys in (
            ("kind", facets.KIND, [*facets.kinds_counted(plan), case.kind]),
            ("river", facets.RIVER, [*plan.rivers, OTHER_WATER, case.river]),
        ):
            field = self.fields[name]
            assert isinstance(field, forms.ChoiceField)
            labels = (str(facet.label_of(key or facets.UNKNOWN, plan)) for key in keys)
            field.choices = list(dict(zip(keys, labels, strict=True)).items())

    def clean_risk_index(self) -> float | None:
        return history_rows.read_index(self.cleaned_data["risk_index"])


class HistoryUploadForm(UploadForm):
    replace = forms.BooleanField(
        label=_("Replace what was imported before for the years in this file"), required=False
    )


class MatchingForm(forms.Form):
    """Which of the file's columns holds what."""

    def __init__(self, data: Any, *, headings: list[str], matched: dict[str, str]) -> None:
        super().__init__(data, initial=matched)
        choices = [("", _("not in the file")), *((heading, heading) for heading in headings)]
        for key, label in history_rows.LABELS.items():
            self.fields[key] = forms.ChoiceField(label=label, choices=choices, required=False)

    def clean(self) -> dict[str, Any]:
        chosen = [heading for heading in self.cleaned_data.values() if heading]
        if twice := next((heading for heading in chosen if chosen.count(heading) > 1), None):
            raise ValidationError(_("The column “%s” is chosen twice.") % twice)
        return self.cleaned_data

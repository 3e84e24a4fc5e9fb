from collections.abc import Iterable
from datetime import date, datetime
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from alertplan.centres.models import Centre, CentreKind
from alertplan.reading.names import fold
from alertplan.reading.times import read_date, read_moment
from messaging import diary, free_text
from messaging.finding import keywords
from messaging.finding.search import Search
from rivers.places import OTHER_WATER, river_name
from rivers.schema.plan import Plan

SEARCH_LENGTH = 200
SEARCH_WORDS = 10
ANY = [("", _("any"))]


def long_text(label: Any, **options: Any) -> forms.CharField:
    """The action states the limit: a browser would cut pasted text off without a word."""
    return forms.CharField(label=label, widget=forms.Textarea({"rows": 4}), **options)


class ReasonForm(forms.Form):
    reason = long_text(_("Reason"), required=False, help_text=_("It goes into the journal."))


class TransferForm(ReasonForm):
    to = forms.ChoiceField(label=_("Who should take over?"), widget=forms.RadioSelect)
    field_order = ["to", "reason"]

    def __init__(self, data: Any, *, candidates: Iterable[Centre]) -> None:
        super().__init__(data)
        _offer(self, "to", [(centre.code, str(centre)) for centre in candidates])


class TransferAnswerForm(ReasonForm):
    accept = forms.TypedChoiceField(
        label=_("Does your centre take over?"),
        choices=[("yes", _("Yes, we take over")), ("no", _("No, we decline"))],
        coerce=lambda answer: answer == "yes",
        widget=forms.RadioSelect,
    )
    field_order = ["accept", "reason"]


class TelephoneForm(forms.Form):
    said_by = forms.CharField(label=_("Who confirmed?"), max_length=free_text.NAME_LENGTH)
    outcome = forms.ChoiceField(label=_("What did they say?"), widget=forms.RadioSelect)

    def __init__(self, data: Any, *, plan: Plan) -> None:
        super().__init__(data)
        outcomes = plan.procedure.confirmation.outcomes
        if len(outcomes) == 1:
            del self.fields["outcome"]
        else:
            _offer(self, "outcome", [(o.value, capfirst(o.label)) for o in outcomes])


class EntryForm(forms.Form):
    topic = forms.ChoiceField(
        label=_("What is it?"),
        choices=[(event.value, capfirst(label)) for event, label in diary.TOPICS.items()],
        widget=forms.RadioSelect,
    )
    text = long_text(_("What happened?"))
    happened_at = forms.CharField(
        label=_("When?"),
        required=False,
        help_text=_("Leave it empty for now, or type a time such as 04:42 or 01.11.1986 04:42."),
    )

    def clean_happened_at(self) -> datetime | None:
        typed, zone = self.cleaned_data["happened_at"], timezone.get_current_timezone()
        return read_moment(typed, zone, today=timezone.localdate()) if typed else None


class CorrectionForm(forms.Form):
    text = long_text(_("What is right?"))


class DayField(forms.CharField):
    def clean(self, value: Any) -> date | None:
        typed = super().clean(value)
        return read_date(typed) if typed else None


def _few_words(text: str) -> None:
    if not 0 < len(keywords.terms(text)) <= SEARCH_WORDS:
        raise ValidationError(_("Search for one to %d words or numbers.") % SEARCH_WORDS)


def _words(label: Any) -> forms.CharField:
    return forms.CharField(
        label=label, required=False, max_length=SEARCH_LENGTH, validators=[_few_words]
    )


class SearchForm(forms.Form):
    q = _words(_("Words, place or reference"))
    substance = _words(_("Substance, CAS or UN number"))
    river = forms.ChoiceField(label=_("River"), required=False)
    centre = forms.ChoiceField(label=_("Centre involved"), required=False)
    kind = forms.ChoiceField(label=_("Kind of message"), required=False)
    since = DayField(label=_("First reported from"), required=False)
    until = DayField(label=_("First reported until"), required=False)
    state = forms.ChoiceField(
        label=_("State"),
        required=False,
        choices=[*ANY, ("open", _("open")), ("closed", _("closed"))],
    )
    exercise = forms.ChoiceField(
        label=_("Real or exercise"),
        required=False,
        choices=[*ANY, ("no", _("real")), ("yes", _("exercise"))],
    )

    def __init__(self, data: Any, *, plan: Plan) -> None:
        super().__init__(data)
        centres = Centre.objects.filter(plan=plan.id).exclude(kind=CentreKind.SERVICE)
        self.centres = {centre.code: centre for centre in centres}
        rivers = sorted(((r, river_name(plan, r)) for r in plan.rivers), key=lambda r: fold(r[1]))
        _offer(self, "river", [*ANY, *rivers, (OTHER_WATER, river_name(plan, OTHER_WATER))])
        _offer(self, "centre", [*ANY, *((code, str(c)) for code, c in self.centres.items())])
        _offer(self, "kind", [*ANY, *((kind.value, kind.label) for kind in plan.procedure.kinds)])
        for name in ("since", "until"):
            self.fields[name].widget.attrs["placeholder"] = _("DD.MM.YYYY")

    def clean(self) -> None:
        since, until = self.cleaned_data.get("since"), self.cleaned_data.get("until")
        if since and until and until < since:
            self.add_error("until", _("This day lies before the first one."))

    @property
    def filters(self) -> list[forms.BoundField]:
        return [field for field in self if field.name != "q"]

    @property
    def is_filtered(self) -> bool:
        return any(field.value() for field in self.filters)

    def search(self) -> Search:
        given = self.cleaned_data
        return Search(
            words=given["q"],
            substance=given["substance"],
            river=given["river"],
            centre=self.centres.get(given["centre"]),
            kind=given["kind"],
            since=given["since"],
            until=given["until"],
            is_open={"open": True, "closed": False}.get(given["state"]),
            is_exercise={"yes": True, "no": False}.get(given["exercise"]),
        )


def _offer(form: forms.Form, name: str, choices: list[Any]) -> None:
    field = form.fields[name]
    assert isinstance(field, forms.ChoiceField)
    field.choices = choices

"""The three steps of entering a message."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from typing import Any, NamedTuple

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils.datastructures import MultiValueDict
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from alertplan.centres.models import Centre, Person
from alertplan.reading.times import read_moment
from forms_templates.answers import Answers, is_blank, rows_of
from forms_templates.schema import Form
from messaging import access, free_text
from messaging.earlier import Reach
from messaging.fallback import entering, reading
from messaging.fallback.models import Paper
from messaging.inbound.mails import storable
from messaging.models import Incident
from messaging.preparing import check_state, kinds_of
from rivers.plan_store import current_version
from rivers.vocabulary import Kind, Way

SEND_NOW = "now"


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("The message as a file"),
        help_text=_("A filled PDF, the kit's saved message or e-mail, or a scan or photo."),
    )


class HeadForm(forms.ModelForm[Paper]):
    kind = forms.ChoiceField(label=_("Kind of message"))
    incident = forms.ModelChoiceField[Incident](
        None, label=_("Incident"), required=False, empty_label=_("A new incident")
    )
    is_exercise = forms.BooleanField(label=_("It was an exercise"), required=False)
    sent_at_text = forms.CharField(
        label=_("When it was sent"), help_text=_("Like 30.01.2000 22:00, in your centre's time.")
    )
    sent_by = forms.CharField(
        label=_("Who sent it"), required=False, max_length=free_text.NAME_LENGTH
    )
    title = forms.CharField(
        label=_("Its subject, if it had one"), required=False, max_length=free_text.TITLE_LENGTH
    )

    class Meta:
        model = Paper
        fields = ["kind", "incident", "is_exercise", "sent_at_text", "sent_by", "title"]

    def __init__(self, data: Any, paper: Paper, person: Person, now: datetime) -> None:
        super().__init__(data, instance=paper)
        self.plan, self.now = current_version(paper.centre.plan).plan, now
        kinds = [(kind, capfirst(kind.label)) for kind in kinds_of(paper.centre, self.plan)]
        offered = Q(pk__in=reading.continuable(person).values("pk")) | Q(pk=paper.incident_id)
        fields: dict[str, Any] = self.fields
        fields["kind"].choices = [("", "–"), *kinds]
        fields["incident"].queryset = access.incidents(person).filter(offered)
        fields["incident"].label_from_instance = _incident_label

    def clean(self) -> None:
        typed, centre = self.cleaned_data, self.instance.centre
        if incident := typed.get("incident"):
            if typed["is_exercise"] and not incident.is_exercise:
                self.add_error("is_exercise", _("The incident that you chose is real."))
            typed["is_exercise"] = incident.is_exercise
        if "sent_at_text" in typed:
            entering.true_time(
                Paper(centre=centre, sent_at_text=typed["sent_at_text"]), now=self.now
            )
        if "kind" in typed and "incident" in typed:
            check_state(Kind(typed["kind"]), incident, centre, self.plan)


def _incident_label(incident: Incident) -> str:
    return f"{incident} ({_('exercise')})" if incident.is_exercise else str(incident)


def as_inputs(form: Form, report: Answers) -> MultiValueDict[str, Any]:
    """A paper's answers as the data of the web form, whose inputs are named for their paths."""
    flat = {name: answer for name, answer in report.items() if name not in form.list_keys}
    for key in form.list_keys:
        for index, row in enumerate(rows_of(form, key, report)):
            flat |= {f"{key}.{index}.{name}": answer for name, answer in row.items()}
    return MultiValueDict({name: v if isinstance(v, list) else [v] for name, v in flat.items()})


def as_report(form: Form, given: Answers) -> Answers:
    """Without the empty fields, which on paper say nothing. Rows keep their places."""
    report = _answered(
        {name: answer for name, answer in given.items() if name not in form.list_keys}
    )
    for key in form.list_keys:
        rows = [_answered(row) for row in given.get(key, [])]
        while rows and not rows[-1]:
            rows.pop()
        report |= {key: rows} if rows else {}
    return report


def _answered(answers: Answers) -> Answers:
    def kept(answer: Any) -> Any:
        return list(map(storable, answer)) if isinstance(answer, list) else storable(answer)

    return {name: kept(answer) for name, answer in answers.items() if not is_blank(answer)}


class Row(NamedTuple):
    centre: Centre
    way: forms.BoundField
    confirmed_at: forms.BoundField
    confirmed_by: forms.BoundField


class ReachForm(forms.Form):
    """Who has the message already. `addressed` are the codes that get it if they have not."""

    told_list = forms.BooleanField(
        label=_("We have told our own distribution list"), required=False
    )
    send_again = forms.BooleanField(
        label=_("Send it also to those who have it"),
        help_text=_("They are then alarmed a second time."),
        required=False,
    )

    def __init__(
        self,
        data: Any,
        paper: Paper,
        centres: Sequence[Centre],
        addressed: Sequence[str],
        *,
        sent_at: datetime,
        is_here: bool,
    ) -> None:
        super().__init__(data)
        self.paper, self.centres, self.addressed, self.sent_at = paper, centres, addressed, sent_at
        self.first_way = current_version(paper.centre.plan).plan.fallback.steps[0].by
        ways = [(way.value, _("Had it %s") % way.label) for way in Way]
        for centre in centres:
            code = centre.code
            if is_here:
                rest = [("", _("Nothing to add"))]
            elif code in addressed:
                rest = [("", _("Not reached: send now"))]
            else:
                rest = [("", _("No recipient")), (SEND_NOW, _("Not reached: send now"))]
            self.fields |= {
                f"way.{code}": forms.ChoiceField(
                    label=_("How it went"), choices=[*rest, *ways], required=False
                ),
                f"confirmed_at.{code}": forms.CharField(label=_("Confirmed at"), required=False),
                f"confirmed_by.{code}": forms.CharField(label=_("Confirmed by"), required=False),
            }
            if code in paper.recipients:
                unreached = rest[-1][0]
                self.initial[f"way.{code}"] = self.first_way if paper.has_gone_out else unreached

    @property
    def rows(self) -> list[Row]:
        return list(self._rows(expected=True))

    @property
    def further_rows(self) -> list[Row]:
        return list(self._rows(expected=False))

    def clean(self) -> None:
        typed, zone = self.cleaned_data, self.paper.centre.zone
        reached: dict[str, Reach] = {}
        for code in (centre.code for centre in self.centres):
            way, name = typed.get(f"way.{code}"), typed.get(f"confirmed_by.{code}", "")
            time, moment = typed.get(f"confirmed_at.{code}"), None
            try:
                if time:
                    moment = read_moment(time, zone, today=self.sent_at.astimezone(zone).date())
                elif name:
                    raise ValidationError(_("Say when %s confirmed.") % code)
            except ValidationError as refusal:
                self.add_error(f"confirmed_at.{code}", refusal)
            if way in Way.values:
                reached[code] = Reach(Way(way), moment, name)
            elif time:
                self.add_error(f"way.{code}", _("%s has confirmed. Say how it had it.") % code)
        if typed["told_list"]:
            reached[self.paper.centre.code] = Reach(self.first_way)
        self.reached: Mapping[str, Reach] = reached
        self.also_to = [c.code for c in self.centres if typed.get(f"way.{c.code}") == SEND_NOW]

    def _rows(self, *, expected: bool) -> Iterator[Row]:
        for centre in self.centres:
            if (centre.code in (*self.addressed, *self.paper.recipients)) == expected:
                names = ("way", "confirmed_at", "confirmed_by")
                yield Row(centre, *(self[f"{name}.{centre.code}"] for name in names))

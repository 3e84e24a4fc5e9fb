"""What filing asks beside the plan's own form. Like that form, these check almost nothing."""

from collections.abc import Collection, Mapping
from typing import Any

from django import forms
from django.utils.html import format_html
from django.utils.translation import gettext as _

from alertplan.centres.models import CentreKind
from forms_templates.questions import coded, text_input
from messaging import attachments
from messaging.filing.models import Draft
from messaging.filing.typing_over import storable
from messaging.preparing import kinds_of
from rivers.schema.plan import Plan
from rivers.vocabulary import Kind

# The answers to "could it do harm?" and "shall others look for the source?".
KIND_BY_ANSWERS = {
    ("yes", "no"): Kind.WARNING,
    ("no", "no"): Kind.INFORMATION,
    ("yes", "yes"): Kind.SEARCH_AND_WARNING,
    ("no", "yes"): Kind.SEARCH,
    ("threshold", "no"): Kind.THRESHOLD,
    ("threshold", "yes"): Kind.THRESHOLD,
}


class DraftForm(forms.Form):
    """Shows fields of a draft. `changes` reads them back from what was posted."""

    def __init__(self, draft: Draft, plan: Plan, data: Any = None) -> None:
        super().__init__(data)
        self.draft, self.plan = draft, plan
        self.ask()

    def ask(self) -> None:
        raise NotImplementedError

    def changes(self) -> dict[str, Any]:
        return {name: self[name].value() for name in self.fields}


class ExerciseForm(DraftForm):
    """The one switch. A later message is as its incident is, and is not asked."""

    def ask(self) -> None:
        if self.draft.incident is None:
            self.fields["is_exercise"] = forms.BooleanField(
                label=_("This is an exercise"), required=False, initial=self.draft.is_exercise
            )


class KindForm(DraftForm):
    def ask(self) -> None:
        offered = kinds_of(self.draft.centre, self.plan)
        self.kinds = {answers: k for answers, k in KIND_BY_ANSWERS.items() if k in offered}
        harm, search = next(a for a, kind in self.kinds.items() if kind == self.draft.kind)
        self._question(
            "harm",
            _("Could it do harm downstream?"),
            {
                "yes": _card(_("Yes, or I cannot rule it out"), _("The centres below are warned.")),
                "no": _card(_("No, but others should know"), _("They are only informed.")),
                "threshold": _card(
                    _("An alarm threshold is exceeded"), _("A measuring station has found it.")
                ),
            },
            {answers[0] for answers in self.kinds},
            harm,
        )
        self._question(
            "search",
            _("Should the centres upstream look for the source?"),
            {
                "no": _card(_("No"), _("The source is known, or lies in our area.")),
                "yes": _card(_("Yes"), _("The pollution comes from further up.")),
            },
            {answers[1] for answers in self.kinds},
            search,
        )

    def changes(self) -> dict[str, Any]:
        harm, search = (self.data.get(name, self.initial[name]) for name in ("harm", "search"))
        # Where a plan lacks the combination, the answer about harm counts.
        kind = self.kinds.get((harm, search)) or self.kinds.get((harm, "no"))
        return {"kind": str(kind or self.draft.kind)}

    def _question(
        self, name: str, label: str, cards: Mapping[str, str], possible: Collection[str], now: str
    ) -> None:
        self.initial[name] = now
        if len(possible) > 1:
            widget = forms.RadioSelect(choices=[c for c in cards.items() if c[0] in possible])
            self.fields[name] = forms.Field(label=label, required=False, widget=widget)


class RecipientsForm(DraftForm):
    def ask(self) -> None:
        if self.draft.kind == Kind.SEARCH_REPLY:
            return
        centres = [
            (code, coded(code, centre.city or centre.name))
            for code, centre in self.plan.centres.items()
            if code != self.draft.centre.code and centre.kind != CentreKind.SERVICE
        ]
        self.codes = [code for code, _label in centres]
        self.fields["also_to"] = forms.Field(
            label=_("Centres that you choose"),
            required=False,
            initial=self.draft.also_to,
            widget=forms.CheckboxSelectMultiple(choices=centres),
        )

    def changes(self) -> dict[str, Any]:
        return {name: [c for c in self.codes if c in self[name].value()] for name in self.fields}


class ManyFiles(forms.FileInput):
    allow_multiple_selected = True


class ExtrasForm(DraftForm):
    def ask(self) -> None:
        draft = self.draft
        limits = _("Up to %(files)d files, %(each)d MB each and %(all)d MB in all.") % {
            "files": attachments.MAX_FILES,
            "each": attachments.MAX_FILE_MB,
            "all": attachments.MAX_MESSAGE_MB,
        }
        self.fields["attachments"] = forms.Field(
            label=_("Add files"), help_text=limits, required=False, widget=ManyFiles
        )
        self.fields["title"] = text_input(
            _("Title"), _("It stands in the subject line. Left empty, it is filled in for you.")
        )
        self.initial["title"] = draft.title
        has_all_clear = self.plan.procedure.exercise.has_all_clear
        if draft.kind == Kind.ALL_CLEAR and draft.is_exercise and not has_all_clear:
            self.fields["scenario_has_all_clear"] = forms.BooleanField(
                label=_("The exercise’s scenario asks for an all-clear"),
                required=False,
                initial=draft.scenario_has_all_clear,
            )

    def changes(self) -> dict[str, Any]:
        changes = super().changes() | {"title": storable(self["title"].value() or "")}
        del changes["attachments"]
        return changes


def _card(answer: str, meaning: str) -> str:
    return format_html("<span><strong>{}</strong> <small>{}</small></span>", answer, meaning)

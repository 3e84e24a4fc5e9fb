from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from alertplan.tables.pages import UploadForm


class AnswerForm(forms.Form):
    verdict = forms.ChoiceField(
        label=_("Are they right?"),
        choices=[("right", _("Yes, all of them")), ("wrong", _("No, something has changed"))],
        widget=forms.RadioSelect,
    )
    correction = forms.CharField(
        label=_("What has changed"),
        required=False,
        help_text=_("This goes to the secretariat."),
        widget=forms.Textarea({"rows": 3}),
    )
    name = forms.CharField(label=_("Your name"))

    def clean_correction(self) -> str:
        correction: str = self.cleaned_data["correction"]
        if self.cleaned_data.get("verdict") == "wrong" and not correction:
            raise ValidationError(_("Say what has changed."))
        return correction


class ContactsUploadForm(UploadForm):
    replace = forms.BooleanField(
        label=_("Switch off these centres’ other contacts"), required=False
    )

from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib.auth import forms as auth_forms
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from alertplan.centres.contacts import ADDRESS_READERS
from alertplan.centres.models import Channel, Person, Role

PASSWORD_HELP = _("At least 12 characters. A few unrelated words are easy to remember.")


class SignInForm(auth_forms.AuthenticationForm):
    error_messages = auth_forms.AuthenticationForm.error_messages | {
        "invalid_login": _("The username or the password is wrong, or the account is deactivated.")
    }

    def clean_username(self) -> str:
        """Accept a username in any letter case."""
        typed: str = self.cleaned_data["username"]
        known = Person.objects.filter(username__iexact=typed).first()
        return known.username if known else typed


class ChoosePasswordForm(auth_forms.SetPasswordForm):  # type: ignore[type-arg]
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["new_password1"].help_text = PASSWORD_HELP
        self.fields["new_password2"].label = _("New password again")
        self.fields["new_password2"].help_text = ""


class ChangePasswordForm(ChoosePasswordForm, auth_forms.PasswordChangeForm):
    pass


class RankForm(forms.Form):
    rank = forms.IntegerField(
        label=_("Rank"),
        initial=1,
        help_text=_("When a contact fails, the lowest rank stands in first."),
    )


class ContactForm(RankForm):
    channel = forms.ChoiceField(
        label=_("Channel"),
        choices=lambda: [(name, capfirst(Channel(name).label)) for name in ADDRESS_READERS],
        initial=Channel.EMAIL,
        widget=forms.RadioSelect,
    )
    address = forms.CharField(
        label=_("Address or number"),
        help_text=_("Start a number with its country code."),
        widget=forms.TextInput({"autocapitalize": "none", "spellcheck": "false"}),
    )
    label = forms.CharField(
        label=_("Label"), required=False, help_text=_("Such as “control room” or “on call”.")
    )
    field_order = ["channel", "address", "label", "rank"]


class AccountForm(forms.Form):
    email = forms.CharField(
        label=_("E-mail address"),
        required=False,
        help_text=_("Their own, for the invitation and a forgotten password. No alarm goes there."),
        widget=forms.EmailInput({"autocomplete": "off"}),
    )
    field_order = ["name", "username", "email"]

    def __init__(self, *args: Any, roles: Sequence[Role], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["role"] = forms.ChoiceField(
            label=_("Role"),
            choices=[(role.value, capfirst(role.label)) for role in roles],
            initial=roles[0],
            widget=forms.RadioSelect,
        )


class PersonForm(AccountForm):
    name = forms.CharField(label=_("Name"), help_text=_("Shown on what they send and confirm."))
    username = forms.CharField(
        label=_("Username"),
        help_text=_("For signing in. An e-mail address will do."),
        widget=forms.TextInput({"autocapitalize": "none", "autocomplete": "off"}),
    )


class TokenForm(forms.Form):
    label = forms.CharField(
        label=_("Label"), max_length=100, help_text=_("The program that will use it.")
    )


class ResetForm(forms.Form):
    account = forms.CharField(
        label=_("Username or e-mail address"),
        max_length=254,
        widget=forms.TextInput({"autocapitalize": "none", "autocomplete": "username"}),
    )


class CodeForm(forms.Form):
    code = forms.CharField(
        label=_("Code"),
        max_length=32,
        help_text=_("The six digits that your authenticator app shows now."),
        widget=forms.TextInput({"autocapitalize": "none", "autocomplete": "one-time-code"}),
    )

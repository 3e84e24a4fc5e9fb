from typing import Any

from django.contrib.auth import views as auth_views
from django.contrib.messages.views import SuccessMessageMixin
from django.utils.translation import gettext_lazy as _

from alertplan.centres import forms, password_links


class SignIn(auth_views.LoginView):
    template_name = "centres/login.html"
    form_class = forms.SignInForm


class ChangePassword(SuccessMessageMixin[Any], auth_views.PasswordChangeView):
    template_name = "centres/password_change.html"
    form_class = forms.ChangePasswordForm
    success_url = "/"
    success_message = _("Your password is changed.")


class ChoosePassword(SuccessMessageMixin[Any], auth_views.PasswordResetConfirmView):
    template_name = "centres/password_choose.html"
    form_class = forms.ChoosePasswordForm
    token_generator = password_links.signer
    post_reset_login = True
    success_url = "/"
    success_message = _("Your password is set, and you are signed in.")

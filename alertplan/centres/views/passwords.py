from typing import Any

from django.conf import settings
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from alertplan.centres import changes, forms, link_mails, password_links
from alertplan.shell.forms import submitted


class SignIn(auth_views.LoginView):
    template_name = "centres/login.html"
    form_class = forms.SignInForm


class _SetsPassword(SuccessMessageMixin[Any]):
    def form_valid(self, form: Any) -> HttpResponse:
        response = super().form_valid(form)
        changes.record_account(changes.Event.PASSWORD_SET, form.user, by=form.user)
        return response


class ChangePassword(_SetsPassword, auth_views.PasswordChangeView):
    template_name = "centres/password_change.html"
    form_class = forms.ChangePasswordForm
    success_url = "/"
    success_message = _("Your password is changed.")


class ChoosePassword(_SetsPassword, auth_views.PasswordResetConfirmView):
    template_name = "centres/password_choose.html"
    form_class = forms.ChoosePasswordForm
    token_generator = password_links.signer
    post_reset_login = True
    success_url = "/"
    success_message = _("Your password is set, and you are signed in.")


@login_not_required
def ask_for_reset(request: HttpRequest) -> HttpResponse:
    form = forms.ResetForm(submitted(request))
    if form.is_valid():
        link_mails.ask_for_reset(form.cleaned_data["account"], now=timezone.now())
    context = {"form": form, "mail_is_set_up": settings.EMAIL_IS_SET_UP}
    return render(request, "centres/password_reset.html", context)

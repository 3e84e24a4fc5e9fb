from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from alertplan.centres import link_mails, password_links, people, second_factor, tokens
from alertplan.centres.forms import AccountForm, PersonForm
from alertplan.centres.models import Centre, Person
from alertplan.centres.permissions import (
    grantable_roles,
    may_manage_account,
    require,
    require_to_manage_account,
    visible_people,
)
from alertplan.centres.views.access import centre_or_404, signed_in
from alertplan.shell.forms import refusals_as_messages, refusals_on, submitted


@never_cache
def list_people(request: HttpRequest, plan: str = "", code: str = "") -> HttpResponse:
    """The people of a centre, or the operators where no centre is named."""
    person = signed_in(request)
    centre = centre_or_404(person, plan, code) if plan else None
    roles = grantable_roles(person, centre)
    require(bool(roles), _("Only those who give out these accounts see them."))
    form = PersonForm(submitted(request), roles=roles)
    if form.is_valid():
        with refusals_on(form):
            return _welcome(request, people.add_person(centre, by=person, **form.cleaned_data))
    accounts = Person.objects.filter(centre=centre).select_related("centre")
    rows = [(a, may_manage_account(person, a)) for a in accounts.order_by("-is_active", "name")]
    context = {"centre": centre, "rows": rows, "form": form, "may_manage": True}
    return render(request, "centres/people.html", context)


def manage_account(request: HttpRequest, pk: int) -> HttpResponse:
    person, account = signed_in(request), _account_or_404(request, pk)
    require_to_manage_account(person, account)
    roles = grantable_roles(person, account.centre)
    initial = {"role": account.role, "email": account.email}
    form = AccountForm(submitted(request), roles=roles, initial=initial)
    if form.is_valid():
        with refusals_on(form):
            people.change_email(account, form.cleaned_data["email"], by=person)
            people.change_role(account, form.cleaned_data["role"], by=person)
            messages.success(request, _("The account of %(name)s is saved.") % {"name": account})
            return redirect(_list_url(account.centre))
    context = {
        "account": account,
        "form": form,
        "can_be_mailed": link_mails.can_reach(account),
        "link_mail": account.link_mails.last(),
        "tokens": account.tokens.filter(revoked_at=None),
        "list_url": _list_url(account.centre),
    }
    return render(request, "centres/account.html", context)


@never_cache
@require_POST
def issue_link(request: HttpRequest, pk: int) -> HttpResponse:
    with refusals_as_messages(request):
        return _show_link(request, _account_or_404(request, pk))
    return redirect("account", pk)


@require_POST
def invite(request: HttpRequest, pk: int) -> HttpResponse:
    with refusals_as_messages(request):
        return _mail_link(request, _account_or_404(request, pk))
    return redirect("account", pk)


@require_POST
def remove_second_factor(request: HttpRequest, pk: int) -> HttpResponse:
    person, account = signed_in(request), _account_or_404(request, pk)
    require_to_manage_account(person, account)
    second_factor.switch_off(account, by=person)
    return redirect("account", pk)


@require_POST
def revoke_token(request: HttpRequest, pk: int, token: int) -> HttpResponse:
    found = get_object_or_404(_account_or_404(request, pk).tokens, pk=token)
    tokens.revoke_token(found, by=signed_in(request), now=timezone.now())
    return redirect("account", pk)


@require_POST
def deactivate(request: HttpRequest, pk: int) -> HttpResponse:
    account = _account_or_404(request, pk)
    people.deactivate_person(account, by=signed_in(request), now=timezone.now())
    messages.success(request, _("%(name)s can no longer sign in.") % {"name": account})
    return redirect(_list_url(account.centre))


@never_cache
@require_POST
def reactivate(request: HttpRequest, pk: int) -> HttpResponse:
    account = _account_or_404(request, pk)
    people.reactivate_person(account, by=signed_in(request))
    return _welcome(request, account)


def _welcome(request: HttpRequest, account: Person) -> HttpResponse:
    return (_mail_link if link_mails.can_reach(account) else _show_link)(request, account)


def _mail_link(request: HttpRequest, account: Person) -> HttpResponse:
    link_mails.invite(account, by=signed_in(request), now=timezone.now())
    messages.success(request, _("A link is on its way to %s.") % account.email)
    return redirect("account", account.pk)


def _show_link(request: HttpRequest, account: Person) -> HttpResponse:
    # Shown without a redirect, which would have to keep the link in a cookie or the session.
    now = timezone.now()
    context = {
        "account": account,
        "link": people.issue_password_link(account, by=signed_in(request), now=now),
        "expires_at": password_links.expiry(now),
        "list_url": _list_url(account.centre),
    }
    return render(request, "centres/password_link.html", context)


def _account_or_404(request: HttpRequest, pk: int) -> Person:
    return get_object_or_404(visible_people(signed_in(request)), pk=pk)


def _list_url(centre: Centre | None) -> str:
    return reverse("people", args=[centre.plan, centre.code]) if centre else reverse("operators")

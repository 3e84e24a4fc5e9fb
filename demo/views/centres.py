"""Stepping into a centre without a password."""

from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST, require_safe

from alertplan.centres import second_factor
from alertplan.centres.models import Person
from demo import accounts


@login_not_required
@require_safe
def choose(request: HttpRequest) -> HttpResponse:
    return render(request, "demo/centres.html")


@login_not_required
@require_POST
def step_in(request: HttpRequest, plan: str, code: str) -> HttpResponse:
    centre = get_object_or_404(accounts.centres(), plan=plan, code=code)
    return _become(request, accounts.account_at(centre))


@login_not_required
@require_POST
def step_in_as_operator(request: HttpRequest) -> HttpResponse:
    return _become(request, accounts.operator())


def _become(request: HttpRequest, person: Person) -> HttpResponse:
    login(request, person)
    second_factor.remember(request, person)  # in case an earlier visitor tried it out
    onward = request.POST.get("next", "")
    is_ours = onward.startswith("/") and url_has_allowed_host_and_scheme(onward, None)
    return redirect(onward if is_ours else "home")

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from alertplan.centres.forms import TokenForm
from alertplan.centres.tokens import issue_token, revoke_token
from alertplan.centres.views.access import signed_in
from alertplan.shell.forms import submitted


@never_cache
def list_tokens(request: HttpRequest) -> HttpResponse:
    person = signed_in(request)
    form = TokenForm(submitted(request))
    new_token = None
    if form.is_valid():
        new_token = issue_token(person, label=form.cleaned_data["label"])
        form = TokenForm()
    tokens = person.tokens.filter(revoked_at=None).order_by("-created_at")
    context = {"tokens": tokens, "new_token": new_token, "form": form}
    return render(request, "centres/tokens.html", context)


@require_POST
def revoke(request: HttpRequest, pk: int) -> HttpResponse:
    person = signed_in(request)
    token = get_object_or_404(person.tokens, pk=pk)
    revoke_token(token, by=person, now=timezone.now())
    messages.success(request, _("The token “%(label)s” no longer works.") % {"label": token})
    return redirect("tokens")

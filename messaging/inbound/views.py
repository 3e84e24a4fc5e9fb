from io import BytesIO

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from alertplan.centres.models import Channel
from alertplan.centres.views.access import signed_in
from alertplan.shell.forms import refusals_as_messages, refusals_on
from messaging import access
from messaging.inbound import mailbox, review
from messaging.inbound.forms import ConfirmationForm, JournalForm
from messaging.inbound.models import WAITING

PAGE_SIZE = 50


@require_safe
def review_list(request: HttpRequest, *, is_done: bool = False) -> HttpResponse:
    ours = access.arrivals(signed_in(request))
    shown = ours.filter(~WAITING if is_done else WAITING).defer("text")
    pages = Paginator(shown.select_related("origin", "message__incident"), PAGE_SIZE)
    context = {
        "page": pages.get_page(request.GET.get("page")),
        "is_done": is_done,
        "failing_since": mailbox.failing_since(),
        "waiting": ours.filter(WAITING).count(),
    }
    return render(request, "inbound/list.html", context)


def item(request: HttpRequest, pk: int) -> HttpResponse:
    person, now = signed_in(request), timezone.now()
    arrival = access.arrival(person, pk)
    act = request.POST.get("act")
    confirming = ConfirmationForm(request.POST if act == "confirm" else None, arrival, person)
    filing = JournalForm(request.POST if act == "file" else None, arrival, person)
    if confirming.is_valid():
        with refusals_on(confirming):
            review.take_as_confirmation(arrival, **confirming.cleaned_data, by=person, now=now)
            messages.success(request, _("The confirmation is recorded."))
            return redirect("review")
    if filing.is_valid():
        with refusals_on(filing):
            review.file_in_journal(arrival, **filing.cleaned_data, by=person, now=now)
            messages.success(request, _("It is filed in the journal."))
            return redirect("review")
    context = {
        "arrival": arrival,
        "confirming": confirming,
        "filing": filing,
        "form": filing if act == "file" else confirming,
        "exercise": arrival.message and arrival.message.incident.is_exercise,
    }
    return render(request, "inbound/item.html", context)


@require_POST
def dismiss(request: HttpRequest, pk: int) -> HttpResponse:
    person = signed_in(request)
    with refusals_as_messages(request):
        review.dismiss(access.arrival(person, pk), by=person, now=timezone.now())
        messages.success(request, _("It is dismissed. You still find it under “Dealt with”."))
    return redirect("review")


@require_safe
def original(request: HttpRequest, pk: int) -> FileResponse:
    """Always a download of no particular type: a stranger's mail must never run as our page."""
    arrival = access.arrival(signed_in(request), pk)
    return FileResponse(
        BytesIO(arrival.raw),
        as_attachment=True,
        filename=f"arrival-{pk}.{'eml' if arrival.channel == Channel.EMAIL else 'txt'}",
        content_type="application/octet-stream",
    )

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from alertplan.centres.views.access import signed_in
from alertplan.shell.forms import refusals_as_messages, refusals_on, submitted
from forms_templates.renderings.text import render_text
from messaging import access, confirmations, downloads
from messaging.models import Confirmation, Recipient, Via
from messaging.pages import acts
from messaging.pages.duties import is_left_to_decide
from messaging.pages.forms import TelephoneForm
from messaging.pages.live import render_live
from messaging.pages.reading import form_to_read
from messaging.pages.receipts import receipts_of
from rivers.vocabulary import REPORTS, Kind, Outcome


@never_cache
@require_safe
def show_message(request: HttpRequest, pk: int) -> HttpResponse:
    person, now = signed_in(request), timezone.now()
    message = access.message(person, pk)
    incident, centre = message.incident, access.centre_of(person)
    readable = access.messages(person).filter(incident=incident).select_related("sender")
    receipts = receipts_of(message.recipients.all(), now=now)
    ours = next((r for r in receipts if r.recipient.centre == centre), None)
    newer = readable.filter(pk__gt=pk, kind__in=[*REPORTS, Kind.ALL_CLEAR])
    context = {
        "message": message,
        "incident": incident,
        "exercise": incident.is_exercise,
        **form_to_read(request, message, centre),
        "receipts": receipts,
        "ours": ours,
        "is_undecided": ours and is_left_to_decide(ours.recipient),
        "is_sender": centre in message.senders,
        "outcomes": message.plan.procedure.confirmation.outcomes,
        "inquiry": incident.inquiries.filter(question=message, asked=centre).last(),
        "reply_kind": acts.reply_kind(incident, centre) if centre != message.sender else None,
        "answered": readable.filter(pk=message.in_reply_to_id or 0).first(),
        "relays": readable.filter(relay_of=message),
        "newer": newer.exclude(relay_of=message.original).last()
        if message.kind in REPORTS
        else None,
    }
    return render_live(request, "message", context)


@require_POST
def confirm(request: HttpRequest, pk: int) -> HttpResponse:
    person, outcome = signed_in(request), request.POST.get("outcome", "")
    message = access.message(person, pk)
    with refusals_as_messages(request):
        confirmations.confirm(message, outcome=outcome, via=Via.PAGE, by=person, now=timezone.now())
    return redirect(message)


def record_call(request: HttpRequest, pk: int, recipient: int) -> HttpResponse:
    person = signed_in(request)
    message = access.message(person, pk)
    centre = get_object_or_404(Recipient, message=message, pk=recipient).centre
    form = TelephoneForm(submitted(request), plan=message.plan)
    if form.is_valid():
        with refusals_on(form):
            said = confirmations.record_by_telephone(
                message, centre=centre.code, **form.cleaned_data, by=person, now=timezone.now()
            )
            words = {"centre": centre, "outcome": Outcome(said.outcome).label}
            messages.success(request, _("Recorded for %(centre)s: %(outcome)s.") % words)
            return redirect(message.incident)
    context = {
        "message": message,
        "incident": message.incident,
        "exercise": message.incident.is_exercise,
        "centre": centre,
        "form": form,
    }
    return render(request, "pages/record_call.html", context)


@require_safe
def form_pdf(request: HttpRequest, pk: int) -> HttpResponseBase:
    return downloads.pdf(access.message(signed_in(request), pk).document)


@require_safe
def form_text(request: HttpRequest, pk: int) -> HttpResponse:
    sheet = access.message(signed_in(request), pk).document.sheet
    return HttpResponse(render_text(sheet), content_type="text/plain; charset=utf-8")


@require_safe
def confirmation_pdf(request: HttpRequest, pk: int, confirmation: int) -> HttpResponseBase:
    message = access.message(signed_in(request), pk)
    found = get_object_or_404(Confirmation, recipient__message=message, pk=confirmation)
    return downloads.pdf(found.document)


@require_safe
def attachment(request: HttpRequest, pk: int) -> HttpResponseBase:
    return downloads.attachment(access.attachment(signed_in(request), pk))

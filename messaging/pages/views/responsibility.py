"""Ending one's part in an incident, or handing it on."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from alertplan.centres.views.access import signed_in
from alertplan.shell.forms import refusals_on, submitted
from messaging import access, ending, transfers
from messaging.models import Incident
from messaging.pages.forms import ReasonForm, TransferAnswerForm, TransferForm


def close(request: HttpRequest, pk: int) -> HttpResponse:
    person = signed_in(request)
    form = ReasonForm(submitted(request))
    return _act(
        request,
        access.incident(person, pk),
        ending.close,
        form,
        title=_("Close the incident"),
        effect=_("This ends it for every centre, and tells them. Give the reason.")
        if person.is_secretariat
        else _("This ends your centre's part without an all-clear. It cannot be undone."),
        done=_("The closing is recorded."),
    )


def stand_down(request: HttpRequest, pk: int) -> HttpResponse:
    return _act(
        request,
        access.incident(signed_in(request), pk),
        ending.stand_down,
        ReasonForm(submitted(request)),
        title=_("Record that nothing will cross our border"),
        effect=_("This ends your centre's part. The centres below get no warning from you."),
        done=_("Your centre's part has ended."),
    )


def offer_transfer(request: HttpRequest, pk: int) -> HttpResponse:
    person = signed_in(request)
    incident = access.incident(person, pk)
    candidates = transfers.candidates(incident, access.centre_of(person))
    return _act(
        request,
        incident,
        transfers.offer,
        TransferForm(submitted(request), candidates=candidates),
        title=_("Ask another centre to take over"),
        effect=_("Your centre holds the incident until the other one agrees."),
        done=_("Your request is on its way. You hold the incident until it is accepted."),
    )


def answer_transfer(request: HttpRequest, pk: int) -> HttpResponse:
    person = signed_in(request)
    incident = access.incident(person, pk)
    return _act(
        request,
        incident,
        transfers.answer,
        TransferAnswerForm(submitted(request)),
        title=_("Answer the request to take over"),
        effect=_("If you take over, your centre holds the incident and has to end it."),
        done=_("Your answer is recorded, and the other centre is told."),
        offers=transfers.open_offers(incident).filter(to=person.centre),
    )


def withdraw_transfer(request: HttpRequest, pk: int) -> HttpResponse:
    return _act(
        request,
        access.incident(signed_in(request), pk),
        transfers.withdraw,
        forms.Form(submitted(request)),
        title=_("Withdraw the request to take over"),
        effect=_("Your centre goes on holding the incident."),
        done=_("The request is withdrawn."),
    )


def _act(
    request: HttpRequest,
    incident: Incident,
    action: Callable[..., object],
    form: forms.Form,
    *,
    done: str,
    **context: Any,
) -> HttpResponse:
    if form.is_valid():
        with refusals_on(form):
            action(incident, **form.cleaned_data, by=signed_in(request), now=timezone.now())
            messages.success(request, done)
            return redirect(incident)
    context |= {"incident": incident, "exercise": incident.is_exercise, "form": form}
    return render(request, "pages/act.html", context)

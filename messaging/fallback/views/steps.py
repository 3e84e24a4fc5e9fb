"""Entering a message: what it was, what it said, and who has it."""

from collections.abc import Callable
from datetime import datetime
from functools import wraps
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.forms import model_to_dict
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from alertplan.centres.models import Person
from alertplan.centres.views.access import signed_in
from alertplan.shell.forms import refusals_on, submitted
from forms_templates.definitions import form_for
from forms_templates.renderings.html import render_fragment
from forms_templates.web import DetailsForm, PlaceForm
from messaging import circulars, headings, history
from messaging.earlier import Earlier
from messaging.fallback import entering, papers, scans, twins
from messaging.fallback.forms import HeadForm, ReachForm, as_inputs, as_report
from messaging.fallback.models import Paper
from messaging.models import Message, Subscription
from messaging.preparing import prepare
from messaging.proposals import Proposal
from rivers.plan_store import current_version
from rivers.vocabulary import REPORTS

Step = Callable[[HttpRequest, Paper, Person, datetime], HttpResponse]


def step(view: Step) -> Callable[[HttpRequest, int], HttpResponse]:
    """Hands the view a paper of the person's centre that is not entered yet."""

    @wraps(view)
    def with_paper(request: HttpRequest, pk: int) -> HttpResponse:
        person = signed_in(request)
        paper = papers.paper(person, pk)
        if paper.entered_as:
            return redirect(paper.entered_as)
        return view(request, paper, person, timezone.now())

    return with_paper


@step
def head(request: HttpRequest, paper: Paper, person: Person, now: datetime) -> HttpResponse:
    # What was read from a file is shown with its faults at once.
    stored = model_to_dict(paper) if paper.report else None
    form = HeadForm(request.POST if request.method == "POST" else stored, paper, person, now)
    if request.method == "POST" and form.is_valid():
        form.save()
        return redirect("paper-form", paper.pk)
    return _page(request, "head", paper, form=form)


@step
def content(request: HttpRequest, paper: Paper, person: Person, now: datetime) -> HttpResponse:
    if not _has_head(paper, person, now):
        return redirect(paper)
    version, centre = current_version(paper.centre.plan), paper.centre
    definition, posted = form_for(version, paper.kind), submitted(request)
    data = posted or (as_inputs(definition, paper.report) if paper.report else None)
    form, place = DetailsForm(version, paper.kind, centre.zone, data), None
    if paper.kind in REPORTS:
        before = history.current_report(paper.incident, person) if paper.incident else None
        place = PlaceForm(version, centre.code, data, before.report if before else None)
    if posted:
        paper.report = as_report(definition, form.given() | (place.given() if place else {}))
        paper.save(update_fields=["report"])
    if data is not None:
        try:
            _proposal(paper, person, now)
        except ValidationError as refusal:
            form.show_errors(refusal, beside=place)
            if place:
                own = {k: v for k, v in refusal.update_error_dict({}).items() if k in place.fields}
                place.show_errors(ValidationError(own))
        else:
            if posted:
                return redirect("paper-recipients", paper.pk)
    return _page(request, "content", paper, form=form, place=place)


@step
def recipients(request: HttpRequest, paper: Paper, person: Person, now: datetime) -> HttpResponse:
    try:
        sent_at = entering.true_time(paper, now=now)
    except ValidationError:
        return redirect(paper)
    alike = twins.lookalikes(paper, sent_at)
    chosen = next((each for each in alike if str(each.pk) == request.GET.get("same")), None)
    twin = twins.twin_of(paper, sent_at) or chosen
    try:
        proposal = None if twin else _proposal(paper, person, now)
    except ValidationError:
        return redirect("paper-form", paper.pk)

    form = _reach_form(request, paper, twin, proposal, sent_at)
    if form.is_valid():
        with refusals_on(form):
            message, was_here = entering.enter(
                paper,
                reached=form.reached,
                also_to=form.also_to,
                send_again=form.cleaned_data["send_again"],
                same_as=chosen if twin == chosen else None,
                by=person,
                now=now,
            )
            again = _("It was here already, so nobody was alarmed again.")
            messages.success(request, again if was_here else _("The message is entered."))
            return redirect(message)
    context = {
        "form": form,
        "twin": twin,
        "alike": alike,
        "sent_at": sent_at,
        "sheet": proposal and _sheet(proposal, paper, sent_at),
        "has_list": Subscription.objects.filter(is_active=True, service__parent=paper.centre),
    }
    return _page(request, "recipients", paper, **context)


@require_POST
def discard(request: HttpRequest, pk: int) -> HttpResponse:
    person = signed_in(request)
    papers.discard(papers.paper(person, pk), by=person)
    return redirect("fallback")


@require_safe
def scan(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    paper = papers.paper(signed_in(request), pk)
    if paper.scan is None or not 1 <= number <= paper.scan_pages:
        raise Http404
    try:
        picture = scans.picture(bytes(paper.scan.content), number - 1)
    except ValidationError as refusal:
        raise Http404(refusal.messages[0]) from None
    return HttpResponse(picture, "image/jpeg", headers={"Cache-Control": "private, max-age=3600"})


def _page(request: HttpRequest, name: str, paper: Paper, **context: Any) -> HttpResponse:
    shared = {"paper": paper, "step": name, "pages": range(1, paper.scan_pages + 1)}
    return render(
        request, f"fallback/{name}.html", context | shared | {"exercise": paper.is_exercise}
    )


def _has_head(paper: Paper, person: Person, now: datetime) -> bool:
    return HeadForm(model_to_dict(paper), paper, person, now).is_valid()


def _proposal(paper: Paper, person: Person, now: datetime) -> Proposal | None:
    """None where all is well but for the recipients, whom the last step asks for."""
    sent_at = entering.true_time(paper, now=now)
    submission = entering.submission_of(paper, (), by=person, now=sent_at)
    try:
        return prepare(submission, by=person, now=sent_at)
    except ValidationError as refusal:
        if refusal.update_error_dict({}).keys() == {"also_to"}:
            return None
        raise


def _reach_form(
    request: HttpRequest,
    paper: Paper,
    twin: Message | None,
    proposal: Proposal | None,
    sent_at: datetime,
) -> ReachForm:
    centres = circulars.members(paper.centre.plan).exclude(pk=paper.centre_id)
    addressed = entering.addressees(proposal) if proposal else []
    if twin:
        unconfirmed = history.receipts([twin]).filter(confirmed_at=None)
        centres = centres.filter(pk__in=unconfirmed.values("centre"))
        addressed = [centre.code for centre in centres]
    return ReachForm(
        submitted(request), paper, list(centres), addressed, sent_at=sent_at, is_here=bool(twin)
    )


def _sheet(proposal: Proposal, paper: Paper, sent_at: datetime) -> str:
    proposal.earlier = Earlier(sent_at=sent_at, sent_by=paper.sent_by)
    reference = paper.incident.reference if paper.incident else ""
    return render_fragment(headings.sheet_of(proposal, reference=reference, now=sent_at))

"""One bulletin: its review, the acts on it, who has acknowledged it, and its log."""

from datetime import datetime
from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from alertplan.centres.models import Person
from alertplan.centres.views.access import signed_in
from alertplan.maps.features import feature
from alertplan.shell.forms import refusals_as_messages, refusals_on
from civil_protection.public_warning import access, aftermath, duties, files, log, paths, release
from civil_protection.public_warning.content import Content
from civil_protection.public_warning.models import UNFINISHED, Bulletin, Receipt, State
from civil_protection.public_warning.pages.forms import (
    HandOverForm,
    ReturnForm,
    SignedForm,
    ToldForm,
)
from civil_protection.public_warning.previews import Preview, preview_of
from civil_protection.public_warning.vocabulary import Kind
from messaging.pages.live import render_live

ACTS: dict[str, tuple[type[forms.Form], Any]] = {
    "send": (SignedForm, release.send),
    "release": (SignedForm, release.release),
    "return": (ReturnForm, release.send_back),
    "withdraw": (forms.Form, release.withdraw),
    "told": (ToldForm, aftermath.record_decider_told),
    "hand_over": (HandOverForm, aftermath.record_hand_over),
}


@never_cache
def show(request: HttpRequest, pk: int) -> HttpResponse:
    person, now = signed_in(request), timezone.now()
    bulletin = access.bulletin(person, pk)
    station, act = access.station_of(person), request.POST.get("act", "")
    offered = {
        name: form_class(
            request.POST if name == act else None,
            prefix=name,
            initial={"revision": bulletin.revision},
        )
        for name, (form_class, __) in ACTS.items()
    }
    del offered["send"].fields["supraregional"]
    if not station.is_central or bulletin.kind == Kind.ALL_CLEAR:
        del offered["release"].fields["supraregional"]
    if (form := offered.get(act)) and form.is_valid():
        with refusals_on(form):
            ACTS[act][1](bulletin, **form.cleaned_data, by=person, now=now)
            return redirect(bulletin)
        bulletin = access.bulletin(person, pk)
        if "revision" in form.fields:  # the page that now shows is the one to be judged
            form.data = request.POST.copy()
            form.data[form.add_prefix("revision")] = str(bulletin.revision)
    context = _context(bulletin, person, now) | {"forms": offered, "form": form}
    # What may be done stands outside the live part, so a poll must not pass over a change to it.
    if (
        "HX-Request" in request.headers
        and request.GET.get("standing", context["standing"]) != context["standing"]
    ):
        return HttpResponse(headers={"HX-Redirect": bulletin.get_absolute_url()})
    return render_live(request, "bulletin", context, folder="public_warning")


def _context(bulletin: Bulletin, person: Person, now: datetime) -> dict[str, Any]:
    station, warning = access.station_of(person), bulletin.warning
    preview, problems = _preview(bulletin, now)
    standing = (bulletin.state, bulletin.revision, bulletin.lies_with_id, warning.latest_id)
    is_own = bulletin.station == station
    is_latest = warning.latest is not None and warning.latest.bulletin_id == bulletin.pk
    content = preview.facts if preview and isinstance(preview.facts, Content) else None
    receipts = Receipt.objects.filter(issue__bulletin=bulletin).select_related("multiplier__centre")
    receipts = receipts.prefetch_related("letter__deliveries", "multiplier__centre__contacts")
    return {
        "bulletin": bulletin,
        "warning": warning,
        "standing": "-".join(map(str, standing)),
        "siblings": access.bulletins(person).filter(warning=warning),
        "preview": preview,
        "problems": problems,
        "features": [feature(preview.facts.outline, state=preview.tone)] if preview else [],
        "duty": preview and duties.duty_of(bulletin, preview.level),
        "receipts": [(receipt, receipt.is_overdue(now)) for receipt in receipts],
        "log": log.entries(person, warning).reverse(),
        "station": station,
        "is_sender": access.is_sender(person),
        "is_latest": is_latest,
        "goes_out": content and paths.may_send_alone(station, content),
        "may_edit": is_own and bulletin.is_editable,
        "may_withdraw": is_own and bulletin.state in UNFINISHED,
        "may_review": release.may_review(bulletin, station),
        "may_update": warning.is_open
        and is_latest
        and paths.may_follow(station, warning, Kind.UPDATE),
        "may_clear": warning.is_open
        and is_latest
        and paths.may_follow(station, warning, Kind.ALL_CLEAR),
        "may_hand_over": aftermath.is_fit_for_hand_over(bulletin, now),
        "may_tell": is_own
        and bulletin.state == State.SENT
        and bulletin.function_id
        and not bulletin.decider_told_at,
        "exercise": not warning.is_real,
        "is_demo": settings.DEMO,
    }


def _preview(bulletin: Bulletin, now: datetime) -> tuple[Preview | None, list[str]]:
    if bulletin.state == State.WITHDRAWN:
        return None, []
    try:
        return preview_of(bulletin, now=now), []
    except ValidationError as refusal:
        return None, refusal.messages


@require_safe
def sheet(request: HttpRequest, pk: int) -> HttpResponseBase:
    person = signed_in(request)
    bulletin = access.bulletin(person, pk)
    with refusals_as_messages(request):
        return files.sheet(bulletin, by=person, now=timezone.now())
    return redirect(bulletin)


@require_safe
def cap_file(request: HttpRequest, pk: int) -> HttpResponse:
    return files.cap(access.bulletin(signed_in(request), pk))


@require_POST
def acknowledge_for(request: HttpRequest, pk: int, receipt: int) -> HttpResponse:
    person = signed_in(request)
    bulletin = access.bulletin(person, pk)
    found = get_object_or_404(Receipt, issue__bulletin=bulletin, pk=receipt)
    aftermath.acknowledge(found, by=person, now=timezone.now())
    messages.success(request, _("The acknowledgement of %s is recorded.") % found.multiplier)
    return redirect(bulletin)


@login_not_required
@csrf_exempt  # the link is the credential, and a multiplier's own system may post to it
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def acknowledge(request: HttpRequest, token: str) -> HttpResponse:
    """Mail scanners open links, so only a POST acknowledges."""
    receipt, now = get_object_or_404(Receipt, token=token), timezone.now()
    bulletin = receipt.issue.bulletin
    if request.method == "POST":
        aftermath.acknowledge(receipt, by=None, now=now)
    later = receipt.multiplier.receipts.filter(
        issue__bulletin__warning=bulletin.warning, pk__gt=receipt.pk
    )
    context = {
        "receipt": receipt,
        "later": later.last(),
        "zone": receipt.multiplier.centre.zone,
        "preview": preview_of(bulletin, now=now),
        "duty": duties.duty_of(bulletin, receipt.issue.level),
        "exercise": not bulletin.warning.is_real,
    }
    return render(request, "public_warning/acknowledge.html", context)

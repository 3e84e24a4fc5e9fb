"""The desk, and the pages on which a warning is begun and written."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from alertplan.centres.permissions import may_manage, require
from alertplan.centres.views.access import signed_in
from alertplan.maps.features import Feature, feature
from alertplan.shell.forms import refusals_as_messages, refusals_on, submitted
from civil_protection.public_warning import access, checking, drafting
from civil_protection.public_warning.desk import Desk
from civil_protection.public_warning.models import StoredArea
from civil_protection.public_warning.pages.forms import DraftForm, StartForm
from civil_protection.public_warning.vocabulary import Mode
from messaging import access as river_access
from messaging.history import current_report
from messaging.pages.live import render_live

MOST_AREAS_ON_THE_MAP = 200


@never_cache
@require_safe
def desk(request: HttpRequest) -> HttpResponse:
    person = signed_in(request)
    if person.centre is None:
        return redirect("public_warning:network")
    own = Desk(person, timezone.now())
    require(
        bool(own.station or own.is_multiplier),
        _("Your organisation has no part in public warning."),
    )
    context = {"desk": own, "may_manage": may_manage(person, person.centre)}
    return render_live(request, "desk", context, folder="public_warning")


def start(request: HttpRequest, incident: int | None = None) -> HttpResponse:
    person = signed_in(request)
    station = access.station_of(person)
    source = None if incident is None else river_access.incident(person, incident)
    form = StartForm(submitted(request), station, from_incident=source is not None)
    if source and source.is_exercise:
        del form.fields["mode"]
    if form.is_valid():
        with refusals_on(form):
            bulletin = drafting.start(
                **form.options(), incident=incident, by=person, now=timezone.now()
            )
            return redirect("public_warning:edit", bulletin.pk)
    context = {
        "form": form,
        "incident": source,
        "report": source and current_report(source, person),
        "exercise": source and source.is_exercise,
        "open_incidents": river_access.incidents(person).filter(closed_at=None)[:10],
    }
    return render(request, "public_warning/start.html", context)


@require_POST
def start_test(request: HttpRequest) -> HttpResponse:
    bulletin = drafting.start(mode=Mode.TEST, by=signed_in(request), now=timezone.now())
    return redirect("public_warning:edit", bulletin.pk)


@require_POST
def follow(request: HttpRequest, pk: int, kind: str) -> HttpResponse:
    person = signed_in(request)
    earlier = access.bulletin(person, pk)
    with refusals_as_messages(request):
        bulletin = drafting.follow(earlier.warning, kind, by=person, now=timezone.now())
        return redirect("public_warning:edit", bulletin.pk)
    return redirect(earlier)


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    person, now = signed_in(request), timezone.now()
    bulletin = access.bulletin(person, pk)
    if bulletin.station != access.station_of(person):
        raise Http404
    if request.method != "POST" and not bulletin.is_editable:
        return redirect(bulletin)
    form = DraftForm(submitted(request), bulletin, now)
    if form.is_valid():
        with refusals_on(form):
            drafting.save(
                bulletin, form.draft(), revision=form.cleaned_data["revision"], by=person, now=now
            )
            if "later" in request.POST:
                messages.success(request, _("The draft is saved. Nothing has been sent."))
                return redirect("public_warning:desk")
            checking.check(bulletin, now=now)
            return redirect(bulletin)
        # The next try builds on what is stored now, be that this draft or a colleague's.
        form.data = request.POST.copy()
        form.data["revision"] = str(bulletin.revision)
    context = {
        "form": form,
        "bulletin": bulletin,
        "features": _features(form.offered_areas),
        "exercise": not bulletin.warning.is_real,
    }
    return render(request, "public_warning/edit.html", context)


def _features(offered: list[StoredArea]) -> list[Feature]:
    shown = StoredArea.objects.filter(pk__in=[area.pk for area in offered[:MOST_AREAS_ON_THE_MAP]])
    return [feature(area.outline, key=area.key, state="idle") for area in shown]

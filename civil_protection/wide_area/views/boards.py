from uuid import uuid4

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from alertplan.centres.models import Person
from alertplan.centres.views.access import signed_in
from alertplan.shell.forms import refusals_on, submitted
from civil_protection.wide_area import access, boards, duplicates, recording
from civil_protection.wide_area.forms import IncidentForm
from civil_protection.wide_area.models import Municipality
from messaging.pages.live import render_live


@never_cache
def board(request: HttpRequest) -> HttpResponse:
    person = signed_in(request)
    office = access.office_of(person)
    initial = {"token": uuid4().hex, "municipality": office.municipality}
    form = IncidentForm(submitted(request), initial=initial)
    if form.is_valid():
        with refusals_on(form):
            _record(request, form, person)
            return redirect(f"{request.path}?again")
    if "again" in request.GET:
        form.fields["what"].widget.attrs["autofocus"] = True

    towns = Municipality.objects.filter(district__control=office.control_id)
    context = {"office": office, "form": form, "municipalities": towns, "features": []}
    if office.is_control:
        context |= boards.of_control(office.control, timezone.now())
    elif post := access.current_post(office):
        context |= boards.of_post(post) | {"post": post}
    return render_live(request, "board", context, folder="wide_area")


def _record(request: HttpRequest, form: IncidentForm, person: Person) -> None:
    said = dict(form.cleaned_data)
    token, (lat, lon) = said.pop("token"), said.pop("position")
    report = recording.Report(**said, lat=lat, lon=lon)
    # The back button brings an old token back, so only the same words with it are a repeat.
    key = f"{token}:{report.fingerprint}"
    incident, _is_new = recording.record(report, key=key, by=person, now=timezone.now())
    done = {"number": incident.number, "owner": incident.owner}
    messages.success(request, _("No. %(number)d is recorded, and is with %(owner)s.") % done)
    if twin := duplicates.twins_of(incident, access.incidents(person)).first():
        messages.warning(request, _("An open incident has the same address. %s") % twin)

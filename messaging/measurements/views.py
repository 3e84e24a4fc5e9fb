from datetime import timedelta
from typing import IO, Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from alertplan.centres.permissions import may_manage, require
from alertplan.centres.views.access import signed_in
from alertplan.reading.numbers import write_number
from alertplan.reading.times import read_date
from alertplan.shell.forms import refusals_on, submitted
from alertplan.tables.pages import ImportPage
from messaging.measurements import alerts, intake, letters, stations
from messaging.measurements.findings import Findings
from messaging.measurements.forms import LabFileForm, StationForm
from messaging.measurements.models import Batch, Station, Unmatched
from messaging.measurements.series import Period, latest_values
from messaging.membership import plan_of
from rivers.places import describe
from rivers.thresholds.limits import threshold_of, write_limit
from rivers.wording import in_language

PERIODS = {"2": 2, "7": 7, "30": 30, "365": 365}
SHOWN = 20


@require_safe
def overview(request: HttpRequest) -> HttpResponse:
    person = signed_in(request)
    plan, episodes = plan_of(person), alerts.episodes_for(person)
    context = {
        "waiting": alerts.waiting_for(person),
        "stations": [(s, describe(plan, s.place)) for s in stations.stations_of(plan)],
        "episodes": episodes[:SHOWN],
        "unmatched": Unmatched.objects.filter(plan=plan.id)[:200],
        "may_deliver": intake.may_deliver(person, plan.id),
        "may_add": bool(stations.centres_managed_by(person)),
        "has_limits": bool(plan.thresholds.parameters),
    }
    return render(request, "measurements/overview.html", context)


@require_safe
def limits(request: HttpRequest) -> HttpResponse:
    thresholds = plan_of(signed_in(request)).thresholds
    parameters = thresholds.parameters
    rows = [
        {
            "name": in_language(own.names),
            "members": [in_language(p.names) for p in parameters.values() if p.counts_as == key],
            "limit": own.concentration,
            "concentration": own.concentration and write_limit(own.concentration),
            "load": own.load and write_limit(own.load),
        }
        for key, own in parameters.items()
        if not own.counts_as
    ]
    return render(
        request, "measurements/limits.html", {"rows": rows, "binding": thresholds.binding}
    )


@require_safe
def station(request: HttpRequest, code: str) -> HttpResponse:
    person = signed_in(request)
    plan = plan_of(person)
    shown = stations.station_or_404(plan, code)
    latest = latest_values(shown, plan)
    context: dict[str, Any] = {
        "station": shown,
        "place": describe(plan, shown.place),
        "latest": latest,
        "may_edit": may_manage(person, shown.centre),
    }
    if latest:
        wanted = request.GET.get("parameter")
        chosen = max(latest, key=lambda one: (one.threshold.parameter == wanted, one.is_beyond))
        length = PERIODS.get(request.GET.get("days", ""), 7)
        try:
            last = read_date(request.GET.get("until", ""))
        except ValidationError:
            last = chosen.sample.at.astimezone(shown.centre.zone).date()
        period = Period(shown, chosen.threshold, last - timedelta(days=length - 1), last)
        context |= {
            "chosen": chosen,
            "period": period,
            "length": length,
            "lengths": PERIODS.values(),
            "earlier": period.first - timedelta(days=1),
            "later": last < chosen.sample.at.date() and last + timedelta(days=length),
        }
    return render(request, "measurements/station.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
def edit_station(request: HttpRequest, code: str = "") -> HttpResponse:
    person = signed_in(request)
    plan, centres = plan_of(person), stations.centres_managed_by(person)
    edited = stations.station_or_404(plan, code) if code else None
    require(
        may_manage(person, edited.centre) if edited else bool(centres),
        _("Only the centre's administrator and the secretariat look after its stations."),
    )
    initial = _as_typed(edited) if edited else {"name": request.GET.get("name", "")}
    form = StationForm(submitted(request), plan=plan, centres=centres, initial=initial)
    if form.is_valid():
        with refusals_on(form):
            saved = stations.save_station(edited, by=person, **form.cleaned_data)
            messages.success(request, _("The station %s is saved.") % saved)
            return redirect(saved)
    return render(request, "measurements/edit_station.html", {"form": form, "station": edited})


def _as_typed(station: Station) -> dict[str, Any]:
    return vars(station) | {
        "centre": station.centre.code,
        "km": "" if station.km is None else write_number(station.km),
        "aliases": "\n".join(station.aliases),
    }


@require_http_methods(["GET", "HEAD", "POST"])
def alert(request: HttpRequest, pk: int) -> HttpResponse:
    person = signed_in(request)
    plan = plan_of(person)
    episode = get_object_or_404(alerts.episodes_for(person), pk=pk)
    if request.method == "POST":
        alerts.acknowledge(episode, by=person, now=timezone.now())
        messages.success(request, _("The alert is acknowledged and will not be repeated."))
        return redirect(episode)
    zone = episode.station.centre.zone
    context: dict[str, Any] = {
        "episode": episode,
        "place": describe(plan, episode.station.place),
        "caveats": letters.caveats(episode),
        "may_acknowledge": alerts.may_acknowledge(person, episode),
        "draft": episode.draft if person.centre_id == episode.centre_id else None,
    }
    if threshold := threshold_of(plan, episode.parameter):
        last = (episode.ended_at or episode.last_beyond_at).astimezone(zone).date()
        first = episode.started_at.astimezone(zone).date() - timedelta(days=2)
        context["period"] = Period(
            episode.station, threshold, max(first, last - timedelta(days=30)), last
        )
    return render(request, "measurements/alert.html", context)


class Upload(ImportPage):
    template_name = "measurements/upload.html"
    done_url = "measurements"

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        self.person = signed_in(request)
        self.plan = plan_of(self.person)
        intake.require_deliverer(self.person, self.plan)
        return super().dispatch(request, *args, **kwargs)

    def form(self, *args: Any, **kwargs: Any) -> LabFileForm:
        return LabFileForm(*args, stations=stations.stations_of(self.plan), **kwargs)

    def load(self, file: IO[bytes], **options: Any) -> Findings:
        return intake.import_file(file, self.plan, by=self.person, now=timezone.now(), **options)

    def context(self) -> dict[str, Any]:
        files = Batch.objects.filter(plan=self.plan.id, size__gt=0).exclude(file_name="")
        latest = files.select_related("by__centre").order_by("-id")[:SHOWN]
        return {
            "batches": [(batch, intake.may_take_back(self.person, batch)) for batch in latest],
            "hours": write_number(self.plan.thresholds.alert_within_hours),
        }


@require_POST
def take_back(request: HttpRequest, pk: int) -> HttpResponse:
    person = signed_in(request)
    batch = get_object_or_404(Batch, pk=pk, plan=plan_of(person).id, size__gt=0)
    intake.take_back(batch, by=person)
    messages.success(request, _("The values of %s no longer count.") % batch)
    return redirect("upload_measurements")

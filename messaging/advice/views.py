from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from alertplan.centres.views.access import signed_in
from alertplan.shell.forms import refusals_as_messages
from messaging import access
from messaging.advice import charts, results_sheet
from messaging.advice.tracking import outlook_of
from rivers.forecast.flows import FLOW_NAMES
from rivers.schema.travel_times import FLOWS, FlowName


@never_cache
@require_safe
def show_forecast(request: HttpRequest, pk: int) -> HttpResponse:
    person, now = signed_in(request), timezone.now()
    incident = access.incident(person, pk)
    flow = _flow(request.GET.get("flow"))
    outlook = outlook_of(incident, by=person, now=now, flow=flow)
    context = {
        "incident": incident,
        "exercise": incident.is_exercise,
        "outlook": outlook,
        "flow": flow,
        "flows": FLOW_NAMES.items(),
        "now": now,
    }
    if outlook and outlook.profiles:
        context |= {
            "wave": outlook.extent_at(now) if incident.is_open else None,
            "travel_chart": charts.travel_chart(outlook),
            "concentration_chart": charts.concentration_chart(outlook),
            "offers_sheet": results_sheet.can_prepare(incident, access.centre_of(person), outlook),
        }
    return render(request, "advice/forecast.html", context)


@require_POST
def prepare_results(request: HttpRequest, pk: int) -> HttpResponse:
    person, now = signed_in(request), timezone.now()
    incident = access.incident(person, pk)
    with refusals_as_messages(request):
        flow = _flow(request.POST.get("flow"))
        return redirect(results_sheet.prepare_results(incident, by=person, now=now, flow=flow))
    return redirect("forecast", pk)


def _flow(typed: str | None) -> FlowName | None:
    return next((name for name in FLOWS if name == typed), None)

from http import HTTPStatus
from uuid import UUID

from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from alertplan.centres.views.access import signed_in
from alertplan.shell.forms import refusals_as_messages
from messaging import access
from messaging.advice import charts, prefill, results_sheet, suggestions
from messaging.advice.tracking import outlook_of
from messaging.filing import drafts
from messaging.filing.views import saving
from messaging.filing.views.gate import address
from messaging.filing.worksheet import Worksheet
from rivers.forecast.flows import FLOW_NAMES
from rivers.plan_store import current_version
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


@login_not_required  # what was typed is saved even after a sign-in has run out
@require_POST
def enter_prefill(request: HttpRequest, uuid: UUID, name: str) -> HttpResponse:
    """A button of the details page, which is saved first, or of the review page."""
    page = "details" if "ticket" in request.POST else "review"
    if page == "details":
        saved = saving.save(request)
        if saved.status_code != HTTPStatus.FOUND or not request.user.is_authenticated:
            return saved
    if not request.user.is_authenticated:
        return redirect_to_login(reverse("draft-review", args=[uuid]))
    person = signed_in(request)
    draft = drafts.draft_of(person, uuid)
    with refusals_as_messages(request):
        prefill.enter(Worksheet.of(draft, person, timezone.now()), name)
    return redirect(address(draft, page))


@require_safe
def suggest_substances(request: HttpRequest) -> HttpResponse:
    plan = current_version(access.centre_of(signed_in(request)).plan).plan
    found = suggestions.matching(plan, request.GET.get("q", ""))
    return JsonResponse({"results": [suggestion._asdict() for suggestion in found]})


def _flow(typed: str | None) -> FlowName | None:
    return next((name for name in FLOWS if name == typed), None)

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from alertplan.centres.views.access import signed_in
from alertplan.shell.forms import refusals_as_messages, refusals_on, submitted
from messaging import access, downloads
from messaging.exercises import access as secrets
from messaging.exercises import evaluating, rhythm, scheduling
from messaging.exercises.forms import RemarkForm, ScenarioForm
from messaging.exercises.models import State
from messaging.membership import plan_of
from messaging.pages.live import render_live

MOST_UNPLANNED = 20


@require_safe
def list_exercises(request: HttpRequest) -> HttpResponse:
    person = signed_in(request)
    exercises = secrets.exercises(person)
    plan = plan_of(person)
    context = {"exercises": exercises, "plan": plan}
    if access.oversees(person):
        due_at = rhythm.next_due(plan)
        context |= {
            "due_at": due_at,
            "is_overdue": due_at and due_at < timezone.now(),
            "unplanned": scheduling.unplanned(plan.id).select_related("opened_by")[:MOST_UNPLANNED],
        }
    return render(request, "exercises/list.html", context)


def write_scenario(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    person = signed_in(request)
    exercise = None if pk is None else secrets.exercise(person, pk)
    secrets.require_secretariat(person)
    plan = plan_of(person)
    form = ScenarioForm(submitted(request), plan=plan, exercise=exercise)
    if form.is_valid():
        with refusals_on(form):
            return redirect(
                scheduling.schedule(form.scenario, exercise, by=person, now=timezone.now())
            )
    return render(request, "exercises/scenario.html", {"form": form, "drill": exercise})


def show_exercise(request: HttpRequest, pk: int) -> HttpResponse:
    person, now = signed_in(request), timezone.now()
    exercise = secrets.exercise(person, pk)
    if exercise.state == State.STARTED:
        scheduling.follow(exercise)
    form = RemarkForm(submitted(request))
    if form.is_valid():
        with refusals_on(form):
            evaluating.remark(exercise, form.cleaned_data["text"], by=person, now=now)
            return redirect(exercise)
    context = evaluating.context_of(exercise, now)
    if not secrets.knows_the_results(person, exercise):
        context |= {"results": None, "remarks": context["remarks"].filter(centre=person.centre)}
    context |= {
        "form": form,
        "knows_scenario": secrets.knows_the_scenario(person, exercise),
        "is_party": access.incidents(person).filter(exercise=exercise).exists(),
    }
    return render_live(request, "exercise", context, folder="exercises")


@require_POST
def cancel(request: HttpRequest, pk: int) -> HttpResponse:
    person = signed_in(request)
    with refusals_as_messages(request):
        scheduling.cancel(secrets.exercise(person, pk), by=person, now=timezone.now())
    return redirect("exercise", pk)


@require_POST
def adopt(request: HttpRequest, incident: int) -> HttpResponse:
    person = signed_in(request)
    with refusals_as_messages(request):
        return redirect(scheduling.adopt(access.incident(person, incident), by=person))
    return redirect("exercises")


@require_POST
def send_evaluation(request: HttpRequest, pk: int) -> HttpResponse:
    person = signed_in(request)
    with refusals_as_messages(request):
        evaluating.send_evaluation(secrets.exercise(person, pk), by=person, now=timezone.now())
        messages.success(request, _("The evaluation is on its way to all centres."))
    return redirect("exercise", pk)


@require_safe
def evaluation_pdf(request: HttpRequest, pk: int) -> HttpResponseBase:
    """The secretariat sees it as it would go now, and the centres as it went."""
    person = signed_in(request)
    exercise = secrets.exercise(person, pk)
    if access.oversees(person) and exercise.incident:
        context = evaluating.context_of(exercise, timezone.now())
        context["languages"] = exercise.plan.languages
        return downloads.report(evaluating.TEMPLATE, context, filename="exercise-evaluation.pdf")
    if exercise.evaluation is None:
        raise Http404
    return downloads.attachment(exercise.evaluation)

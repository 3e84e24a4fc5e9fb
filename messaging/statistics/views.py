import io
from typing import IO, Any
from zoneinfo import ZoneInfo

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from alertplan.centres.permissions import require
from alertplan.centres.views.access import signed_in
from alertplan.shell.forms import refusals_on, submitted
from alertplan.tables.models import Upload
from alertplan.tables.pages import ImportPage
from messaging.membership import plan_of
from messaging.statistics import access, charts, correcting, exports, facets, figures, history
from messaging.statistics.forms import CaseForm, HistoryUploadForm, MatchingForm
from messaging.statistics.models import Case

PAGE_SIZE = 100


@require_safe
def show_year(request: HttpRequest, year: str = "") -> HttpResponse:
    found = _year(request, year)
    context = {
        "year": found,
        "caveats": exports.caveats(found),
        "trend_kinds": exports.trend_kinds(found),
        "trend_chart": charts.of_trend(found),
        "month_chart": charts.of_months(found),
    }
    return render(request, "statistics/year.html", context)


@require_safe
def list_cases(request: HttpRequest, year: str) -> HttpResponse:
    found = _year(request, year)
    cases, label = _chosen(request, found)
    readable = access.readable(signed_in(request), cases)
    page = Paginator(readable, PAGE_SIZE).get_page(request.GET.get("page"))
    context = {
        "year": found,
        "label": label,
        "page": page,
        "rows": [exports.listed(case, found.plan) for case in page],
        "hidden": cases.count() - page.paginator.count,
    }
    return render(request, "statistics/cases.html", context)


@require_safe
def download(request: HttpRequest, year: str, suffix: str) -> HttpResponseBase:
    figures_only = request.GET.get("table") == "figures"
    return exports.download(
        _year(request, year),
        suffix,
        figures_only=figures_only,
        by=signed_in(request),
        now=timezone.now(),
    )


def correct_case(request: HttpRequest, pk: int) -> HttpResponse:
    person = signed_in(request)
    case = get_object_or_404(access.readable(person, Case.objects.all()), pk=pk)
    require(person.is_secretariat, _("Only the secretariat corrects the statistics."))
    form = CaseForm(submitted(request), case=case, plan=plan_of(person))
    if form.is_valid():
        with refusals_on(form):
            reason = form.cleaned_data["reason"]
            correcting.correct(
                case, form.cleaned_data, reason=reason, by=person, now=timezone.now()
            )
            messages.success(request, _("The classification of %s is corrected.") % case)
            return redirect("statistics_cases", case.year)
    log = [(entry, [_change(form, *c) for c in entry.changes]) for entry in case.corrections.all()]
    return render(request, "statistics/case.html", {"case": case, "form": form, "log": log})


class ImportHistory(ImportPage):
    """Between choosing and importing, a person says which column is which."""

    template_name = "statistics/history.html"
    form_class = HistoryUploadForm
    done_url = "statistics"

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        history.require_permission(plan_of(signed_in(request)), signed_in(request))
        return super().dispatch(request, *args, **kwargs)

    def load(self, file: IO[bytes], **options: Any) -> history.Imported:
        del options["name"]
        person = signed_in(self.request)
        return history.import_history(file, plan=plan_of(person), **options, by=person)

    def preview(self, upload: Upload) -> HttpResponse:
        try:
            headings, matched = history.match_columns(io.BytesIO(upload.content))
        except ValidationError:
            return super().preview(upload)
        answered = None if self.request.FILES else self.request.POST
        matching = MatchingForm(answered, headings=headings, matched=matched)
        context: dict[str, Any] = {"upload": upload, "matching": matching}
        if not matching.errors:
            upload.options["columns"] = {field.name: field.value() or "" for field in matching}
        self.keep(upload)
        try:
            if not matching.errors:
                context["outcome"] = self.run(upload, dry_run=True)
        except ValidationError as refusal:
            context["refusal"] = refusal.messages
        return render(self.request, "statistics/matching.html", context)

    def _import(self, upload: Upload) -> HttpResponse:
        """Columns that were changed since the preview are checked first."""
        checked = upload.options.get("columns", {})
        if any(self.request.POST.get(key, "") != heading for key, heading in checked.items()):
            return self.preview(upload)
        return super()._import(upload)


def _year(request: HttpRequest, year: str) -> figures.Year:
    plan, now = plan_of(signed_in(request)), timezone.now()
    return figures.year_of(
        plan, int(year or now.astimezone(ZoneInfo(plan.time_zone)).year), now=now
    )


def _chosen(request: HttpRequest, year: figures.Year) -> tuple[QuerySet[Case], str]:
    """The cases behind the figure that the address names, and that figure in words."""
    of_the_plan = Case.objects.filter(plan_id=year.plan.id)
    by_message = request.GET.get("of") == "messages"
    for facet in facets.FACETS:
        if (key := request.GET.get(facet.name)) is not None:
            label = next((ln.label for ln in year.breakdown(facet).lines if ln.key == key), key)
            behind = year.behind(facet, key, by_message=by_message)
            return of_the_plan.filter(pk__in=behind), f"{facet.title}: {label}"
    match request.GET.get("only"):
        case "searches":
            return year.cases.filter(was_searched=True), _("With a search")
        case "late":
            waited = year.cases.exclude(Q(waits=[], unconfirmed=0))
            late = [c.pk for c in waited if c.unconfirmed or c.on_time < len(c.waits)]
            return of_the_plan.filter(pk__in=late), _("Confirmed late, or never")
        case "confirmed":
            return year.cases.exclude(waits=[]), _("With confirmations")
        case "left_out":
            return of_the_plan.filter(year=year.year, is_counted=False), _("Left out")
    return year.cases, ""


def _change(form: CaseForm, name: str, *values: object) -> tuple[object, ...]:
    field = form.fields[name]
    words = dict(getattr(field, "choices", ()))
    if name == "is_counted":
        words = {True: _("yes"), False: _("no")}
    return field.label, *(words.get(value, "–" if value is None else value) for value in values)

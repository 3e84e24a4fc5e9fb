"""The log, the list of all incidents, and the forms on paper."""

from io import BytesIO

from django.core.paginator import Paginator
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.views.decorators.http import require_safe

from alertplan.centres.views.access import signed_in
from alertplan.shell.forms import refusals_on
from alertplan.tables.writing import xlsx_response
from civil_protection.wide_area import access, exports, log, packets, papers
from civil_protection.wide_area.forms import PeriodForm
from civil_protection.wide_area.models import Packet
from forms_templates.renderings.pdf import RenderingFailed
from messaging import downloads

PAGE_SIZE = 100


@require_safe
def records(request: HttpRequest, name: str) -> HttpResponseBase:
    person, form = signed_in(request), PeriodForm(request.GET)
    entries, incidents = access.entries(person), access.incidents(person)
    if form.is_valid():
        for bound, test in (("since", "gte"), ("until", "lte")):
            if moment := form.cleaned_data[bound]:
                entries = entries.filter(**{f"happened_at__{test}": moment})
                incidents = incidents.filter(**{f"recorded_at__{test}": moment})
        if (wanted := request.GET.get("as")) in ("pdf", "xlsx"):
            sheet = exports.of_log(entries) if name == "log" else exports.of_incidents(incidents)
            if wanted == "xlsx":
                return xlsx_response([sheet], name=name)
            heading = f"{person.centre} · {timezone.get_current_timezone_name()}"
            with refusals_on(form):
                try:
                    content = exports.as_pdf(sheet, heading=heading)
                except RenderingFailed as error:
                    return HttpResponse(str(error), status=503, content_type="text/plain")
                return FileResponse(BytesIO(content), filename=f"{name}.pdf")

    number = request.GET.get("page")
    if name == "log":
        lines = Paginator(entries.order_by("-id"), PAGE_SIZE).get_page(number)
        shown = {"page": lines, "entries": [(entry, log.describe(entry)) for entry in lines]}
    else:
        page = Paginator(access.in_full(incidents).order_by("-number"), PAGE_SIZE).get_page(number)
        shown = {"page": page, "rows": [(incident, None) for incident in page]}
    return render(request, "wide_area/records.html", shown | {"form": form, "name": name})


@require_safe
def paper(request: HttpRequest, name: str, pk: int | None = None) -> HttpResponseBase:
    """A post's form as it stands now, or a blank one."""
    posts = access.posts(signed_in(request))
    post = None if pk is None else get_object_or_404(posts, pk=pk)
    match name:
        case "registration":
            sheet = papers.registration(post)
        case "stand-down":
            sheet = papers.stand_down(post)
        case "overview":
            listed = packets.open_in_area(post) if post else []
            sheet = papers.overview(post, listed, now=timezone.now())
        case _:
            raise Http404
    return downloads.report("forms_templates/paper.html", {"sheet": sheet}, filename=f"{name}.pdf")


@require_safe
def packet(request: HttpRequest, pk: int) -> HttpResponseBase:
    found = get_object_or_404(Packet, pk=pk, post__in=access.posts(signed_in(request)))
    return downloads.pdf(found.document)

from django.core.paginator import Paginator
from django.db.models import Prefetch, prefetch_related_objects
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from alertplan.centres.views.access import signed_in
from messaging import access, history, transfers
from messaging.finding.search import find
from messaging.models import Holding, Incident, Recipient
from messaging.pages import acts, listing
from messaging.pages.duties import duties_of
from messaging.pages.forms import SearchForm
from messaging.pages.live import render_live
from messaging.pages.receipts import receipts_of, strip_marks
from messaging.pages.timeline import TURNS, timeline
from rivers import on_the_map
from rivers.places import Place
from rivers.plan_store import current_version

PAGE_SIZE = 25
PAGES_COUNTED_AHEAD = 3


@require_safe
def list_incidents(request: HttpRequest) -> HttpResponse:
    person = signed_in(request)
    form = SearchForm(request.GET, plan=current_version(access.centre_of(person).plan).plan)
    found = find(form.search(), by=person) if form.is_valid() else Incident.objects.none()
    asked = request.GET.get("page", "")
    number = int(asked) if asked.isdecimal() and len(asked) < 9 else 1
    # Counting them all would read ten years for every search.
    most = (number + PAGES_COUNTED_AHEAD) * PAGE_SIZE
    pages = Paginator(found[: most + 1], PAGE_SIZE)
    page = pages.get_page(number)
    context = {
        "form": form,
        "page": page,
        "more_than": most if pages.count > most else None,
        "rows": listing.rows(page, person),
    }
    return render(request, "pages/incidents.html", context)


@never_cache
@require_safe
def show_incident(request: HttpRequest, pk: int) -> HttpResponse:
    person, now = signed_in(request), timezone.now()
    incident = access.incident(person, pk)
    prefetch_related_objects(
        [incident], Prefetch("holdings", Holding.objects.select_related("centre"))
    )
    readable = access.messages(person).filter(incident=incident)
    messages = list(
        readable.select_related("sender", "relay_of__sender", "document")
        .defer("document__pdf")
        .prefetch_related("plan_version", "attachments")
    )
    receipts = receipts_of(Recipient.objects.filter(message__in=readable), now=now)
    turns = access.journal(person, incident).filter(event__in=TURNS).prefetch_related("corrections")
    report = history.current_report(incident, person)
    place = Place.from_report(report.report) if report else None
    duties = duties_of(person, now=now, incident=incident)
    context = {
        "incident": incident,
        "exercise": incident.is_exercise,
        "holdings": [each for each in incident.holdings.all() if each.ended_at is None],
        "offers": transfers.open_offers(incident).select_related("to", "holding__centre"),
        "duties": duties,
        "choice": acts.choice_of(incident, person, duties, report),
        "reply_kind": acts.reply_kind(incident, access.centre_of(person)),
        "report": report,
        "place": place,
        "marks": strip_marks(messages, receipts),
        "timeline": timeline(messages, receipts, turns),
        "inquiries": access.inquiries(person, incident).prefetch_related("asked__contacts"),
        "now": now,
    }
    context["on_the_map"] = on_the_map.around(incident.plan, place) if place else []
    return render_live(request, "incident", context)

"""The ways into a draft: a new one, a later message of an incident, and one that waits."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from alertplan.centres.views.access import signed_in
from messaging import access
from messaging.filing import drafts
from messaging.filing.models import Draft
from messaging.filing.views import writing
from messaging.filing.views.gate import address, draft_page, id_or_404, stopped
from messaging.filing.worksheet import Worksheet
from messaging.preparing import kinds_of
from rivers.plan_store import current_version
from rivers.vocabulary import Kind


@never_cache
def new(request: HttpRequest) -> HttpResponse:
    person = signed_in(request)
    centre = access.centre_of(person)
    kinds = kinds_of(centre, current_version(centre.plan).plan)
    if kinds and not {Kind.WARNING, Kind.INFORMAL} & set(kinds) and "kind" not in request.GET:
        where = _("Your messages belong to an incident. Open the incident, and write from there.")
        messages.info(request, where)
        return redirect("incidents")
    only_talks = Kind.WARNING not in kinds and Kind.INFORMAL in kinds
    kind = request.GET.get("kind", Kind.INFORMAL if only_talks else Kind.WARNING)
    return _first_page(request, drafts.begin(kind, by=person, now=timezone.now()))


@never_cache
def later(request: HttpRequest, pk: int, kind: str) -> HttpResponse:
    person, answered = signed_in(request), request.GET.get("in_reply_to", "")
    in_reply_to = id_or_404(answered) if answered else None
    draft = drafts.begin(kind, by=person, now=timezone.now(), incident=pk, in_reply_to=in_reply_to)
    begun = drafts.open_drafts(person).filter(incident=pk, kind=kind, in_reply_to=in_reply_to)
    if waiting := begun.first():
        messages.info(request, _("Your centre has already begun this message. This is its draft."))
        return redirect(waiting)
    return _first_page(request, draft)


@draft_page
def resume(request: HttpRequest, sheet: Worksheet) -> HttpResponse:
    return redirect(address(sheet.draft, "place" if sheet.place_refusals else "details"))


def _first_page(request: HttpRequest, draft: Draft) -> HttpResponse:
    sheet = Worksheet.of(draft, signed_in(request), timezone.now())
    is_first_report = draft.is_report and sheet.about is None
    page = writing.place_page if is_first_report else writing.details_page
    return stopped(request, sheet) or page(request, sheet, {})

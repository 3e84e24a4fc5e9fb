"""What every page of a draft does first: find it, and stop if it cannot go on."""

from collections.abc import Callable
from functools import wraps
from http import HTTPStatus
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django_htmx.http import HttpResponseClientRedirect

from alertplan.centres.views.access import signed_in
from messaging.filing import drafts
from messaging.filing.models import Draft
from messaging.filing.worksheet import Worksheet
from messaging.preparing import kinds_of
from rivers.vocabulary import Kind

ID_DIGITS = 18

Page = Callable[[HttpRequest, Worksheet], HttpResponseBase]


def draft_page(page: Page) -> Callable[..., HttpResponseBase]:
    @never_cache  # or the back button would show, and then save, an older text
    @wraps(page)
    def view(request: HttpRequest, uuid: UUID) -> HttpResponseBase:
        person = signed_in(request)
        sheet = Worksheet.of(drafts.draft_of(person, uuid), person, timezone.now())
        return stopped(request, sheet) or page(request, sheet)

    return view


def stopped(request: HttpRequest, sheet: Worksheet) -> HttpResponse | None:
    """The answer for a draft that is sent, discarded, or not allowed as the incident stands."""
    draft = sheet.draft
    if draft.sent_as:
        sent = _("This message has been sent, by %s. It is not sent again.")
        messages.info(request, sent % draft.sent_as.author_name)
        return go(request, draft.sent_as.incident.get_absolute_url())
    try:
        drafts.check_allowed(draft)
    except ValidationError as refusal:
        reasons = refusal.messages
    else:
        if draft.is_open:
            return None
        reasons = []
    if is_live(request):
        return go(request, draft.get_absolute_url())

    kinds = kinds_of(draft.centre, sheet.plan)
    context = about_draft(sheet) | {
        "reasons": reasons,
        "talk": next((kind for kind in (Kind.NOTE, Kind.INFORMAL) if kind in kinds), None),
        "may_report": Kind.WARNING in kinds,
        "kept": _what_was_typed(sheet) if draft.kind in kinds else [],
    }
    status = HTTPStatus.CONFLICT if draft.is_open else HTTPStatus.OK
    return render(request, "filing/stopped.html", context, status=status)


def about_draft(sheet: Worksheet) -> dict[str, Any]:
    draft = sheet.draft
    return {"sheet": sheet, "draft": draft, "plan": sheet.plan, "exercise": draft.is_exercise}


def address(draft: Draft, page: str, *, check: bool = False) -> str:
    """With `check`, the page shows what is wrong on it."""
    return reverse(f"draft-{page}", args=[draft.uuid], query={"check": 1} if check else None)


def to_first_error(request: HttpRequest, sheet: Worksheet) -> HttpResponse:
    page = "place" if sheet.place_refusals else "details"
    return go(request, address(sheet.draft, page, check=True))


def go(request: HttpRequest, url: str) -> HttpResponse:
    return HttpResponseClientRedirect(url) if is_live(request) else redirect(url)


def id_or_404(typed: str) -> int:
    if not (typed.isdecimal() and len(typed) <= ID_DIGITS):
        raise Http404
    return int(typed)


def is_live(request: HttpRequest) -> bool:
    return "HX-Request" in request.headers


def _what_was_typed(sheet: Worksheet) -> list[tuple[Any, str]]:
    forms = [sheet.filled_place] * sheet.draft.is_report + [sheet.filled_details]
    return [
        (field.label, ", ".join(values))
        for form in forms
        for field in form
        if (values := sheet.draft.typed.get(field.name))
    ]

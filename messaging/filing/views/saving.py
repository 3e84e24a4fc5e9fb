"""Where both pages post to, when a button is pressed and whenever the typing pauses."""

from http import HTTPStatus
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_htmx.http import replace_url

from alertplan import languages
from alertplan.centres.views.access import signed_in
from alertplan.shell.forms import refusals_as_messages
from messaging.filing import drafts
from messaging.filing.forms import DraftForm, ExerciseForm, ExtrasForm, KindForm, RecipientsForm
from messaging.filing.tickets import Ticket
from messaging.filing.typing_over import with_changes
from messaging.filing.views import writing
from messaging.filing.views.gate import address, is_live, stopped, to_first_error
from messaging.filing.worksheet import Refusals, Worksheet


@login_not_required
@require_POST
def save(request: HttpRequest) -> HttpResponse:
    ticket, now = Ticket.read(request.POST.get("ticket", "")), timezone.now()
    if not request.user.is_authenticated:
        return _save_and_ask_to_sign_in(request, ticket)
    person = signed_in(request)
    shown = ticket.worksheet(person, now)
    draft = shown.draft

    refusals = _keep(shown, ticket.page, request.POST)
    if not refusals and not is_live(request):
        refusals = _keep_files(request, shown)
    sheet = Worksheet.of(draft, person, now)
    if is_live(request):
        return _live(request, sheet, ticket.page, refusals)
    if not draft.is_open and (stop := stopped(request, sheet)):
        return stop
    if refusals:
        page = writing.place_page if ticket.page == "place" else writing.details_page
        return page(request, sheet, refusals)
    return _go_on(request, sheet, ticket.page)


def _keep(sheet: Worksheet, page: str, posted: QueryDict) -> Refusals:
    draft = sheet.draft
    own: list[type[DraftForm]]
    if page == "place":
        typed = with_changes(draft.typed, sheet.place_form(posted), posted)
        own = [KindForm, ExerciseForm]
    else:
        typed = with_changes(draft.typed, sheet.details_form(posted), posted)
        own = [ExtrasForm, RecipientsForm, *([] if draft.is_report else [ExerciseForm])]
    changes: dict[str, Any] = {"typed": typed}
    for form in own:
        changes |= form(draft, sheet.plan, posted).changes()
    try:
        drafts.save(draft, changes, by=sheet.person, now=sheet.now)
    except ValidationError as refusal:
        return refusal.update_error_dict({})
    return {}


def _keep_files(request: HttpRequest, sheet: Worksheet) -> Refusals:
    """A file that is refused does not take the others with it."""
    refused = []
    try:
        if removed := request.POST.getlist("remove"):
            drafts.detach(sheet.draft, removed, by=sheet.person)
    except ValidationError as refusal:
        refused += refusal.messages
    for file in request.FILES.getlist("attachments"):
        try:
            drafts.attach(sheet.draft, file, by=sheet.person, now=sheet.now)
        except ValidationError as refusal:
            words = {"name": (file.name or "")[:60], "why": " ".join(refusal.messages)}
            refused.append(_("%(name)s was not attached. %(why)s") % words)
    return {"attachments": [ValidationError(text) for text in refused]} if refused else {}


def _live(request: HttpRequest, sheet: Worksheet, page: str, refusals: Refusals) -> HttpResponse:
    context = writing.routing(sheet) if page == "place" else writing.beside_the_form(sheet)
    context |= {"page": page, "not_saved": ValidationError(refusals).messages}
    response = render(request, "filing/live.html", context)
    return replace_url(response, address(sheet.draft, page)) if sheet.draft.is_stored else response


def _go_on(request: HttpRequest, sheet: Worksheet, page: str) -> HttpResponse:
    draft, button = sheet.draft, request.POST.get("go")
    if language := request.POST.get("form_language"):
        response = redirect(address(draft, page))
        languages.choose_for_forms(response, language)
        return response
    if button == "later":
        messages.success(request, _("The draft is saved for your centre. Nothing was sent."))
        return redirect("home")
    if button == "discard":
        with refusals_as_messages(request):  # a colleague may have sent it this instant
            drafts.discard(draft, by=sheet.person, now=sheet.now)
        return redirect(draft)
    if button == "place":
        return redirect(address(draft, "place"))
    if button == "attach" or "remove" in request.POST:
        return redirect(f"{address(draft, 'details')}#files")
    if sheet.place_refusals:
        return to_first_error(request, sheet)
    return redirect(address(draft, "details" if page == "place" else "review"))


def _save_and_ask_to_sign_in(request: HttpRequest, ticket: Ticket) -> HttpResponse:
    now = timezone.now()
    holder = ticket.holder(now)
    sheet = ticket.worksheet(holder, now) if holder else None
    is_saved = sheet is not None and not _keep(sheet, ticket.page, request.POST)
    if is_live(request):
        headers = {"Draft-Saved": "yes"} if is_saved else {}
        return HttpResponse(status=HTTPStatus.UNAUTHORIZED, headers=headers)
    if sheet is None or not is_saved:
        lost = _("You were signed out, and your last changes were not saved. Nothing was sent.")
        messages.error(request, lost)
        return redirect_to_login("/")
    messages.warning(request, _("You were signed out. What you typed is saved, but not sent."))
    if request.FILES:
        messages.warning(request, _("Choose your files again after signing in."))
    return redirect_to_login(address(sheet.draft, ticket.page))

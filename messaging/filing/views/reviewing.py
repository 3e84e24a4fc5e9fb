"""The last page: what would be sent and to whom, and the buttons that act on a whole draft."""

from io import BytesIO
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import FileResponse, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from alertplan.centres.views.access import signed_in
from alertplan.shell.forms import refusals_as_messages
from forms_templates.cleaning import still_open
from forms_templates.languages import FormLanguage, translate_sheet
from forms_templates.renderings import pdf
from forms_templates.renderings.html import render_fragment
from forms_templates.sheets import Sheet
from messaging.filing import drafts
from messaging.filing.duplicates import likely_duplicates
from messaging.filing.forms import RecipientsForm
from messaging.filing.recipients import Directory, name_the_act
from messaging.filing.review import holders_after, seal_of, send_draft
from messaging.filing.views.gate import address, draft_page, id_or_404, to_first_error
from messaging.filing.views.writing import beside_the_form
from messaging.filing.worksheet import Worksheet
from messaging.headings import sheet_of
from messaging.proposals import Proposal
from messaging.wording import kind_name
from rivers.vocabulary import Kind


@draft_page
def review(request: HttpRequest, sheet: Worksheet) -> HttpResponse:
    if request.method == "POST":
        return _act(request, sheet)
    if sheet.proposal is None:
        return to_first_error(request, sheet)
    try:
        context = beside_the_form(sheet) | _what_would_go(request, sheet, sheet.proposal)
    except ValidationError:  # the incident has moved on within this very request
        return redirect(request.path)
    return render(request, "filing/review.html", context)


@draft_page
def preview(request: HttpRequest, sheet: Worksheet) -> HttpResponseBase:
    if sheet.proposal is None:
        return to_first_error(request, sheet)
    try:
        content = pdf.render_pdf(_filled_form(sheet, sheet.proposal))
    except pdf.RenderingFailed as error:
        words = _("The PDF could not be made (%s). You can still send: the mail holds the report.")
        messages.warning(request, words % error)
        return redirect(address(sheet.draft, "review"))
    return FileResponse(BytesIO(content), filename="draft.pdf", content_type="application/pdf")


@require_POST
def discard(request: HttpRequest, uuid: UUID) -> HttpResponse:
    person = signed_in(request)
    draft = drafts.draft_of(person, uuid)
    with refusals_as_messages(request):
        drafts.discard(draft, by=person, now=timezone.now())
    return redirect(draft)


@require_POST
def restore(request: HttpRequest, uuid: UUID) -> HttpResponse:
    person = signed_in(request)
    draft = drafts.draft_of(person, uuid)
    drafts.restore(draft, by=person)
    return redirect(draft)


def _act(request: HttpRequest, sheet: Worksheet) -> HttpResponse:
    draft, person, now, posted = sheet.draft, sheet.person, sheet.now, request.POST
    with refusals_as_messages(request):
        chosen = RecipientsForm(draft, sheet.plan, posted).changes()
        # Only what was ticked on this page counts, or an old page would undo a colleague's choice.
        if chosen and chosen["also_to"] != posted.getlist("were_chosen"):
            drafts.save(draft, chosen, by=person, now=now)
        if "warn_too" in posted and _should_warn_too(sheet):
            drafts.save(draft, {"kind": Kind.SEARCH_AND_WARNING}, by=person, now=now)
        elif "join" in posted:
            drafts.join(draft, id_or_404(posted.get("join", "")), by=person, now=now)
        elif "send" in posted:
            message = send_draft(draft, seal=posted.get("seal", ""), by=person, now=now)
            messages.success(request, _("Sent: %s.") % message)
            return redirect("incident", message.incident_id)
    again = Worksheet.of(draft, person, now)
    if again.proposal is None:
        return to_first_error(request, again)
    return redirect(address(draft, "review"))


def _what_would_go(request: HttpRequest, sheet: Worksheet, proposal: Proposal) -> dict[str, Any]:
    plan, route, directory = sheet.plan, proposal.route, Directory(sheet.plan)
    language = FormLanguage.of(request, plan, sheet.draft.centre)
    filled = _filled_form(sheet, proposal)
    filled = translate_sheet(filled, sheet.version, proposal.kind, language.code)
    optional = [c for c in route.optional if c not in proposal.mailing.addressees] if route else []
    about = proposal.about
    context = {
        "proposal": proposal,
        "seal": seal_of(proposal),
        "act": name_the_act(proposal),
        "filled_form": render_fragment(filled),
        "form_language": language,
        "rows": directory.of_mailing(proposal, proposal.mailing),
        "hops": [
            (directory.centres[hop.sender], directory.of_mailing(proposal, hop))
            for hop in proposal.relays
        ],
        "optional": directory.of_route(route, tuple(optional)) if route else [],
        "recipients_form": RecipientsForm(sheet.draft, plan),
        "still_open": still_open(sheet.version, proposal.kind, proposal.report),
        "holders": holders_after(sheet, proposal),
        "duplicates": likely_duplicates(sheet),
        "says_nothing_new": bool(proposal.follow_up and about and about.kind == proposal.kind)
        and not (filled.changes or proposal.attachments),
    }
    if _should_warn_too(sheet):
        context["recommended"] = kind_name(plan, Kind.SEARCH_AND_WARNING)
    return context


def _should_warn_too(sheet: Worksheet) -> bool:
    procedure = sheet.plan.procedure
    is_advised = procedure.search is not None and procedure.search.recommends_warning
    is_offered = Kind.SEARCH_AND_WARNING in procedure.kinds
    return sheet.draft.kind == Kind.SEARCH and is_advised and is_offered


def _filled_form(sheet: Worksheet, proposal: Proposal) -> Sheet:
    # The reference is on every page, so a printed preview cannot pass for the message.
    known = proposal.incident.reference if proposal.incident else ""
    return sheet_of(proposal, reference=f"{known} {_('DRAFT, not sent')}".strip(), now=sheet.now)

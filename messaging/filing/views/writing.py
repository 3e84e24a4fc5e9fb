"""The two pages on which a draft is written: its place, and its details."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from forms_templates.filling import essentials
from forms_templates.languages import FormLanguage
from forms_templates.web import DetailsForm, PlaceForm
from messaging.filing import drafts, towns
from messaging.filing.duplicates import likely_duplicates
from messaging.filing.forms import ExerciseForm, ExtrasForm, KindForm, RecipientsForm
from messaging.filing.recipients import Directory
from messaging.filing.strip_picking import pieces_of
from messaging.filing.tickets import Ticket
from messaging.filing.views.gate import about_draft, address, draft_page
from messaging.filing.worksheet import Refusals, Worksheet
from messaging.wording import kind_name
from rivers.places import describe
from rivers.routing import route
from rivers.schema.procedure import Audience
from rivers.stretches import sharing
from rivers.vocabulary import Kind


@draft_page
def place(request: HttpRequest, sheet: Worksheet) -> HttpResponse:
    if not sheet.draft.is_report:
        return redirect(address(sheet.draft, "details"))
    return place_page(request, sheet, sheet.place_refusals if "check" in request.GET else {})


@draft_page
def details(request: HttpRequest, sheet: Worksheet) -> HttpResponse:
    return details_page(request, sheet, sheet.refusals if "check" in request.GET else {})


def place_page(request: HttpRequest, sheet: Worksheet, refusals: Refusals) -> HttpResponse:
    draft, plan = sheet.draft, sheet.plan
    language = FormLanguage.of(request, plan, draft.centre)
    form = sheet.place_form(sheet.filled_place.data, language.code)
    form.fields["place"].widget.attrs["list"] = "towns"
    form.fields["place"].help_text = _("No km? The nearest town on the river is enough.")
    context = routing(sheet) | {
        "ticket": Ticket.issue(sheet, "place"),
        "form": _with_errors(form, refusals),
        "form_language": language,
        "kind_form": KindForm(draft, plan),
        "exercise_form": ExerciseForm(draft, plan),
        "strip_pieces": pieces_of(plan),
        "has_informal": Kind.INFORMAL in plan.procedure.kinds,
        "other_drafts": [] if draft.is_stored else drafts.open_drafts(sheet.person),
    }
    return render(request, "filing/place.html", context)


def details_page(request: HttpRequest, sheet: Worksheet, refusals: Refusals) -> HttpResponse:
    draft, plan = sheet.draft, sheet.plan
    language = FormLanguage.of(request, plan, draft.centre)
    form = sheet.details_form(sheet.filled_details.data, language.code)
    rule = plan.procedure.kinds[Kind(draft.kind)]
    for row in range(len(form.lists.get("substances", ()))):
        if name := form.fields.get(f"substances.{row}.name"):
            name.widget.attrs["list"] = "substances"
    # One form holds all inputs of the page, so that one summary lists all errors.
    own = [ExtrasForm(draft, plan), RecipientsForm(draft, plan), ExerciseForm(draft, plan)]
    for other in own:
        for field in other:
            form.fields[field.name] = field.field
            value = field.value()
            form.data.setlist(field.name, value if isinstance(value, list) else [value])  # type: ignore[attr-defined]
    context = beside_the_form(sheet) | {
        "ticket": Ticket.issue(sheet, "details"),
        "form": _with_errors(form, refusals),
        "form_language": language,
        "files": draft.attachments.all() if draft.is_stored else [],
        "must_choose": "also_to" in refusals
        or (rule.to == Audience.ADDRESSEE and draft.kind == Kind.INFORMAL and not draft.incident),
        "facts": _facts(sheet),
        "sharing": sharing(plan, draft.centre.code) if "agreed_with" in form.fields else (),
    }
    return render(request, "filing/details.html", context)


def beside_the_form(sheet: Worksheet) -> dict[str, Any]:
    """What all three pages say of the place, and what filing/advice.html is given."""
    plan, place, town = sheet.plan, sheet.place, sheet.town
    return about_draft(sheet) | {
        "kind_name": kind_name(plan, sheet.draft.kind),
        "place": place,
        "place_in_words": describe(plan, place) if place else "",
        "town": town,
        "town_in_words": describe(plan, towns.place_of(plan, town)) if town else "",
        "town_is_far": bool(town and place and towns.is_far_from(plan, town, place)),
    }


def routing(sheet: Worksheet) -> dict[str, Any]:
    """Whom the plan names for the place, as far as it has been typed."""
    draft, context = sheet.draft, beside_the_form(sheet)
    if sheet.place is None:
        given = sheet.given
        is_begun = bool(given["km"] or given["place"])
        errors = [error for errors in sheet.place_refusals.values() for error in errors]
        return context | {"problems": ValidationError(errors).messages if is_begun else []}
    found = route(sheet.plan, sender=draft.centre.code, kind=draft.kind, place=sheet.place)
    directory = Directory(sheet.plan)
    marks = dict.fromkeys((*found.to, *found.relay), "addressed") | {draft.centre.code: "sender"}
    return context | {
        "route": found,
        "responsible": [directory.centres[code] for code in found.responsible],
        "rows": directory.of_route(found, (*found.to, *found.relay, *found.copy)),
        "marks": marks,
        "duplicates": likely_duplicates(sheet),
    }


def _facts(sheet: Worksheet) -> list[tuple[str, str]]:
    """Of the incident, for a form that does not itself repeat them."""
    about, zone = sheet.about, sheet.draft.centre.zone
    if about is None or sheet.draft.is_report:
        return []
    return essentials(about.plan_version, about.kind, about.report, zone=zone)


def _with_errors(form: PlaceForm | DetailsForm, refusals: Refusals) -> forms.Form:
    form.errors.clear()  # a form that is only being shown has none, whatever it lacks
    if refusals:
        form.show_errors(ValidationError(refusals))
    return form

from io import BytesIO

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from alertplan.centres.views.access import signed_in
from alertplan.shell.forms import refusals_on, submitted
from forms_templates.renderings.pdf import RenderingFailed, render_report
from messaging import access, diary, headings
from messaging.pages import journal_paper
from messaging.pages.forms import CorrectionForm, EntryForm
from messaging.pages.live import render_live


def show_journal(request: HttpRequest, pk: int) -> HttpResponse:
    person = signed_in(request)
    incident = access.incident(person, pk)
    form = EntryForm(submitted(request))
    if form.is_valid():
        with refusals_on(form):
            entry = diary.add_entry(incident, **form.cleaned_data, by=person, now=timezone.now())
            messages.success(request, _("Entry %d is in the journal.") % entry.pk)
            return redirect("journal", pk)
    context = {
        "incident": incident,
        "exercise": incident.is_exercise,
        "entries": access.journal(person, incident).prefetch_related("corrections"),
        "form": form,
    }
    return render_live(request, "journal", context)


def correct_entry(request: HttpRequest, pk: int, entry: int) -> HttpResponse:
    person = signed_in(request)
    incident = access.incident(person, pk)
    wrong = get_object_or_404(access.journal(person, incident), pk=entry)
    form = CorrectionForm(submitted(request))
    if form.is_valid():
        with refusals_on(form):
            right = diary.correct_entry(wrong, **form.cleaned_data, by=person, now=timezone.now())
            messages.success(request, _("Entry %d is in the journal.") % right.pk)
            return redirect("journal", pk)
    context = {"incident": incident, "exercise": incident.is_exercise, "entry": wrong, "form": form}
    return render(request, "pages/correct_entry.html", context)


@require_safe
def print_journal(request: HttpRequest, pk: int) -> HttpResponseBase:
    person = signed_in(request)
    incident = access.incident(person, pk)
    context = journal_paper.context_of(incident, by=person, now=timezone.now())
    try:
        paper = render_report(journal_paper.TEMPLATE, context)
    except RenderingFailed as error:
        messages.error(request, _("The PDF could not be made (%s). Print this page.") % error)
        return redirect("journal", pk)
    name = headings.filename(incident.reference, "journal", is_exercise=incident.is_exercise)
    return FileResponse(BytesIO(paper), filename=name, content_type="application/pdf")

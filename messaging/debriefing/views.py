import tempfile

from django import forms
from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST, require_safe

from alertplan.centres.views.access import signed_in
from alertplan.shell.forms import refusals_as_messages, refusals_on, submitted
from messaging import access, free_text, headings
from messaging.debriefing import archive, summaries


class SummaryForm(forms.Form):
    summary = forms.CharField(
        label=_("Summary"),
        help_text=_("What happened in your area, and what your centre did."),
        max_length=free_text.TEXT_LENGTH,
        widget=forms.Textarea({"rows": 6}),
    )
    review = forms.CharField(
        label=_("Critical review"),
        help_text=_("What went well, and what should go better next time."),
        max_length=free_text.TEXT_LENGTH,
        widget=forms.Textarea({"rows": 6}),
    )


def debriefing(request: HttpRequest, pk: int) -> HttpResponse:
    person = signed_in(request)
    incident = access.incident(person, pk)
    standings = summaries.standings(incident, person)
    own = next((e[0].details for centre, e in standings if e and centre == person.centre), None)
    form = SummaryForm(submitted(request), initial=own)
    if form.is_valid():
        with refusals_on(form):
            summaries.submit(incident, **form.cleaned_data, by=person, now=timezone.now())
            messages.success(request, _("The secretariat has your summary."))
            return redirect("debriefing", pk)
    context = {
        "incident": incident,
        "exercise": incident.is_exercise,
        "standings": standings,
        "asked": summaries.last_request(incident),
        "oversees": access.oversees(person),
        "form": form,
    }
    return render(request, "debriefing/debriefing.html", context)


@require_POST
def ask(request: HttpRequest, pk: int) -> HttpResponse:
    person = signed_in(request)
    with refusals_as_messages(request):
        asked = summaries.ask(access.incident(person, pk), by=person, now=timezone.now())
        messages.success(request, _("Asked: %s.") % ", ".join(centre.code for centre in asked))
    return redirect("debriefing", pk)


@require_safe
def download_archive(request: HttpRequest, pk: int) -> FileResponse:
    person = signed_in(request)
    incident = access.incident(person, pk)
    file = tempfile.SpooledTemporaryFile(max_size=10_000_000)  # noqa: SIM115 the response closes it
    archive.write_archive(incident, file, by=person, now=timezone.now())
    file.seek(0)
    name = headings.filename(incident.reference, is_exercise=incident.is_exercise)
    return FileResponse(file, as_attachment=True, filename=f"{name.removesuffix('.pdf')}.zip")

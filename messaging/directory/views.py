from typing import IO, Any

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_safe

from alertplan.centres.contacts import require_management
from alertplan.centres.views.access import signed_in
from alertplan.shell.forms import refusals_as_messages, refusals_on, submitted
from alertplan.tables.pages import ImportPage
from messaging import access, circulars, downloads
from messaging.directory import checks, listing
from messaging.directory.forms import AnswerForm, ContactsUploadForm
from messaging.directory.importing import Imported, import_contacts
from rivers.plan_store import current_version


def check(request: HttpRequest) -> HttpResponse:
    person = signed_in(request)
    centre = access.centre_of(person)
    if request.method == "POST":
        with refusals_as_messages(request):
            checks.start(by=person, now=timezone.now())
            messages.success(request, _("Every centre is being asked."))
        return redirect("contact_check")
    latest = checks.latest(centre.plan)
    questions = list(latest.questions.select_related("centre")) if latest else []
    context = {
        "round": latest,
        "questions": [q for q in questions if person.is_secretariat or q.centre == centre],
        "silent": [q.centre for q in questions if not q.answered_at],
        "due_at": checks.next_due(centre.plan),
    }
    return render(request, "directory/check.html", context)


@never_cache
@csrf_exempt  # the link is the secret, and no sign-in is used
@login_not_required
def answer(request: HttpRequest, token: str) -> HttpResponse:
    now = timezone.now()
    question, form = checks.question_by_link(token, now=now), AnswerForm(submitted(request))
    if form.is_valid():
        with refusals_on(form):
            name, correction = form.cleaned_data["name"], form.cleaned_data["correction"]
            checks.answer(question, name=name, correction=correction, now=now)
            return redirect(request.path)
    context = {"question": question, "contacts": listing.contacts_of(question.centre), "form": form}
    return render(request, "directory/answer.html", context)


@require_safe
def annex(request: HttpRequest) -> HttpResponseBase:
    plan = current_version(access.centre_of(signed_in(request)).plan).plan
    centres = circulars.members(plan.id).prefetch_related("contacts")
    context = {
        "plan": plan,
        "entries": [(centre, listing.contacts_of(centre)) for centre in centres],
        "now": timezone.now(),
    }
    return downloads.report("directory/annex.html", context, filename=f"{plan.id}-addresses.pdf")


class ImportContacts(ImportPage):
    template_name = "directory/import.html"
    form_class = ContactsUploadForm
    done_url = "directory"

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        person = signed_in(request)
        require_management(access.centre_of(person), person)
        return super().dispatch(request, *args, **kwargs)

    def load(self, file: IO[bytes], **options: Any) -> Imported:
        del options["name"]
        person = signed_in(self.request)
        plan = access.centre_of(person).plan
        return import_contacts(file, plan=plan, **options, by=person)

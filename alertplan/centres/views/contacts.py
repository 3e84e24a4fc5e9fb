from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from alertplan.centres import contacts
from alertplan.centres.forms import ContactForm, RankForm
from alertplan.centres.models import Centre, Contact, Person
from alertplan.centres.permissions import may_manage, may_see_contacts, require, visible_centres
from alertplan.centres.views.access import centre_or_404, signed_in
from alertplan.shell.forms import refusals_as_messages, refusals_on, submitted


@require_safe
def own_contacts(request: HttpRequest) -> HttpResponse:
    centre = signed_in(request).centre
    return _back_to(centre) if centre else redirect("directory")


def centre_contacts(request: HttpRequest, plan: str, code: str) -> HttpResponse:
    person = signed_in(request)
    centre = centre_or_404(person, plan, code)
    require(may_see_contacts(person, centre), _("The directory lists other centres’ contacts."))
    form = ContactForm(submitted(request))
    if form.is_valid():
        with refusals_on(form):
            contact = contacts.add_contact(centre, by=person, **form.cleaned_data)
            messages.success(request, _("Added: %(contact)s.") % {"contact": contact})
            return _back_to(centre)
    listed = sorted(centre.contacts.all(), key=lambda c: (not c.is_active, c.precedence))
    context = {
        "centre": centre,
        "contacts": listed,
        "is_reachable": contacts.is_reached(centre),
        "may_manage": may_manage(person, centre),
        "form": form,
    }
    return render(request, "centres/contacts.html", context)


@require_POST
def rank_contact(request: HttpRequest, pk: int) -> HttpResponse:
    person = signed_in(request)
    contact = _contact_or_404(person, pk)
    form = RankForm(request.POST)
    if form.is_valid():
        with refusals_as_messages(request):
            contacts.rank_contact(contact, form.cleaned_data["rank"], by=person)
            messages.success(request, _("The rank of %(contact)s is saved.") % {"contact": contact})
    else:
        messages.error(request, _("Type the rank as a whole number."))
    return _back_to(contact.centre)


@require_POST
def switch_contact(request: HttpRequest, pk: int, on: bool) -> HttpResponse:
    person = signed_in(request)
    contact = _contact_or_404(person, pk)
    with refusals_as_messages(request):
        contacts.switch_contact(contact, on=on, by=person)
        done = _("Switched on: %(contact)s.") if on else _("Switched off: %(contact)s.")
        messages.success(request, done % {"contact": contact})
    return _back_to(contact.centre)


def _contact_or_404(person: Person, pk: int) -> Contact:
    return get_object_or_404(Contact, pk=pk, centre__in=visible_centres(person))


def _back_to(centre: Centre) -> HttpResponse:
    return redirect("centre_contacts", centre.plan, centre.code)

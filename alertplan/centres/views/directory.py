from typing import NamedTuple

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from alertplan.centres.contacts import is_reached, reaches_a_person
from alertplan.centres.models import Centre, Contact
from alertplan.centres.permissions import may_manage, visible_centres
from alertplan.centres.views.access import signed_in


class Entry(NamedTuple):
    centre: Centre
    contacts: list[Contact]
    may_manage: bool


@require_safe
def directory(request: HttpRequest) -> HttpResponse:
    person = signed_in(request)
    centres = visible_centres(person).filter(is_active=True).prefetch_related("contacts")
    entries = [
        Entry(
            centre,
            sorted(filter(reaches_a_person, centre.contacts.all()), key=lambda c: c.precedence),
            may_manage(person, centre),
        )
        for centre in centres
    ]
    unreachable = [entry.centre for entry in entries if not is_reached(entry.centre)]
    context = {
        "entries": entries,
        "unreachable": unreachable,
        "may_import": any(entry.may_manage for entry in entries),
    }
    return render(request, "centres/directory.html", context)

from functools import partial

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from alertplan.centres.views.access import signed_in
from civil_protection.wide_area import (
    access,
    alarms,
    boards,
    duplicates,
    log,
    recording,
    resources,
    working,
)
from civil_protection.wide_area.forms import ResourceField
from civil_protection.wide_area.models import Incident, Municipality, Office, Priority, Resource
from civil_protection.wide_area.views.acts import Act, page_of_acts


@never_cache
def incident(request: HttpRequest, number: int) -> HttpResponse:
    person = signed_in(request)
    office, found = access.office_of(person), access.incident(person, number)
    merged = list(found.duplicates.all())
    # Whoever has an incident reads all its story, also from before it was theirs.
    entries = log.about([found, *merged])
    context = {
        "incident": found,
        "merged": merged,
        "is_own": access.owns(office, found),
        "twins": duplicates.twins_of(found, access.incidents(person)) if found.is_open else [],
        "entries": [(entry, log.describe(entry)) for entry in entries],
        "features": boards.features([found]),
    }
    response = page_of_acts(request, "incident", _acts(found, office), context)
    if not (office.is_control or access.owns(office, found)):  # the post has just moved it away
        messages.success(request, log.Event.HANDED.label % {"number": number, "owner": found.owner})
        return redirect("wide_area:board")
    return response


def _acts(incident: Incident, office: Office) -> dict[str, Act]:
    is_own = access.owns(office, incident)
    is_workable = is_own and incident.is_open
    every = Resource.objects.filter(control=office.control_id)
    free = resources.free(resources.commanded_by(office.control_id, incident.post))
    resource = ResourceField(free, among=every)
    towns = Municipality.objects.filter(district__control=office.control_id)
    others = Incident.objects.filter(control=office.control_id, post=incident.post)
    into = forms.ModelChoiceField(
        others, to_field_name="number", label=_("Into number"), widget=forms.NumberInput
    )
    statuses = [(status.value, status.label) for status in working.SETTABLE]
    priorities = Priority.choices if is_own else Priority.choices[:1]
    return {
        "acknowledge": Act(
            _("Acknowledge"),
            partial(alarms.acknowledge, incident),
            {} if is_own else {"taker": forms.CharField(label=_("Who took the call at the post"))},
            incident.is_unacknowledged,
            is_open=True,
        ),
        "assign": Act(
            _("Assign"),
            partial(resources.assign, incident),
            {"resource": resource},
            is_workable,
            is_open=True,
        ),
        "release": Act(
            _("Release"), partial(resources.release, incident), {"resource": resource}, False
        ),
        "status": Act(
            _("Set the status"),
            partial(working.set_status, incident),
            {
                "status": forms.ChoiceField(
                    label=_("Status"), choices=statuses, initial=incident.status
                )
            },
            is_own and not incident.merged_into_id,
            is_open=True,
        ),
        "note": Act(
            _("Add a note"),
            partial(working.add_note, incident),
            {"text": forms.CharField(label=_("Note"), widget=forms.Textarea({"rows": 3}))},
            is_own,
        ),
        "priority": Act(
            _("Change the priority"),
            partial(working.set_priority, incident),
            {
                "priority": forms.TypedChoiceField(
                    label=_("Priority"), choices=priorities, coerce=int
                )
            },
            incident.is_open and (is_own or incident.priority != Priority.LIFE),
        ),
        "relocate": Act(
            _("Correct the place"),
            partial(recording.relocate, incident),
            {
                "municipality": forms.ModelChoiceField(
                    towns, label=_("Municipality"), initial=incident.municipality
                ),
                "address": forms.CharField(label=_("Address"), initial=incident.address),
            },
            incident.is_open,
            is_open=incident.municipality is None,
        ),
        "merge": Act(_("Merge"), partial(working.merge, incident), {"into": into}, is_workable),
    }

"""The control centre's offices, its notification table, and loading its territory."""

from collections import defaultdict
from typing import IO, Any

from django import forms
from django.contrib import messages
from django.db.models import Prefetch
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from alertplan.centres.permissions import may_manage
from alertplan.centres.views.access import signed_in
from alertplan.shell.forms import refusals_on, submitted
from alertplan.tables.pages import ImportPage
from civil_protection.wide_area import access, setting_up
from civil_protection.wide_area.importing import COLUMNS, Imported, import_territory
from civil_protection.wide_area.models import ControlCentre, Post
from civil_protection.wide_area.vocabulary import Occasion


class TableForm(forms.Form):
    report_minutes = forms.IntegerField()

    def __init__(self, data: Any, control: ControlCentre) -> None:
        super().__init__(data, initial={"report_minutes": control.report_minutes})
        self.fields["report_minutes"].label = _("Minutes between situation reports")
        self.rows: list[tuple[str, list[forms.BoundField]]] = []
        for occasion in Occasion:
            calls = [("", "–"), *((c.value, c.label) for c in setting_up.calls_for(occasion))]
            cells = []
            for duty in setting_up.CALLED_DUTIES:
                self.fields[name := f"{occasion}-{duty}"] = forms.ChoiceField(
                    label=capfirst(duty.label),
                    choices=calls,
                    required=False,
                    initial=control.notifications.get(occasion, {}).get(duty),
                )
                cells.append(self[name])
            self.rows.append((str(occasion.label), cells))

    def table(self) -> setting_up.Table:
        table: dict[str, dict[str, str]] = defaultdict(dict)
        for name, call in self.cleaned_data.items():
            occasion, _hyphen, duty = name.partition("-")
            if duty and call:
                table[occasion][duty] = call
        return table


def territory(request: HttpRequest) -> HttpResponse:
    person = signed_in(request)
    control = access.control_of(person)
    form = TableForm(submitted(request), control)
    if form.is_valid():
        with refusals_on(form):
            minutes, now = form.cleaned_data["report_minutes"], timezone.now()
            setting_up.set_table(control, form.table(), report_minutes=minutes, by=person, now=now)
            messages.success(request, _("The notification table is saved."))
            return redirect(request.path)
    current = Prefetch("posts", Post.objects.exclude(state=Post.State.STOOD_DOWN), "current")
    offices = control.offices.select_related("centre").prefetch_related("centre__contacts", current)
    context = {"form": form, "offices": offices, "may_change": may_manage(person, control.centre)}
    return render(request, "wide_area/territory.html", context)


class ImportTerritory(ImportPage):
    template_name = "wide_area/import.html"
    done_url = "wide_area:territory"

    def context(self) -> dict[str, Any]:
        access.control_of(signed_in(self.request))
        return {"columns": COLUMNS, "duties": setting_up.CALLED_DUTIES}

    def load(self, file: IO[bytes], **options: Any) -> Imported:
        person = signed_in(self.request)
        control = access.control_of(person)
        return import_territory(file, control, dry_run=options["dry_run"], by=person)

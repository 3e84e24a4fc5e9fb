"""The pages on which stations, multipliers and areas are set up."""

from typing import IO, Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST, require_safe

from alertplan.centres.models import Centre, CentreKind, Person
from alertplan.centres.permissions import may_manage, may_manage_account, require
from alertplan.centres.views.access import signed_in
from alertplan.shell.forms import refusals_on, submitted
from alertplan.tables.pages import ImportPage, UploadForm
from civil_protection.public_warning import access, areas, setting_up
from civil_protection.public_warning.models import Feed, Function, Multiplier, Station, StoredArea
from civil_protection.public_warning.pages.forms import capitalised
from civil_protection.public_warning.vocabulary import Audience, Level, StationKind


class CentreField(forms.ModelChoiceField[Centre]):
    def label_from_instance(self, obj: Centre) -> str:
        return f"{obj.plan}/{obj.code} {obj.name}"


class OrganisationForm(forms.Form):
    under = CentreField(
        Centre.objects.filter(kind=CentreKind.CENTRE, is_active=True),
        label=_("Alert centre of its region"),
    )
    code = forms.CharField(label=_("Code"))
    name = forms.CharField(label=_("Name"), help_text=_("The public reads it as a station's name."))
    email = forms.CharField(label=_("E-mail address"))


class StationForm(forms.Form):
    kind = forms.ChoiceField(
        label=_("Kind"), choices=capitalised(StationKind.choices), initial=StationKind.DRAFTING
    )
    submits_to = forms.ModelChoiceField(
        Station.objects.all(), label=_("Submits its proposals to"), required=False
    )
    twin = forms.ModelChoiceField(
        Station.objects.filter(kind=StationKind.FULL), label=_("Twin"), required=False
    )
    areas = forms.ModelMultipleChoiceField(
        StoredArea.objects.defer("outline"), label=_("Its area"), required=False
    )


class MultiplierForm(forms.Form):
    audience = forms.ChoiceField(label=_("Audience"), choices=capitalised(Audience.choices))
    coverage = forms.ModelMultipleChoiceField(
        StoredArea.objects.defer("outline"),
        label=_("Coverage"),
        help_text=_("Choose none for everywhere."),
        required=False,
    )
    gets_exercises = forms.BooleanField(label=_("It takes part in exercises"), required=False)
    is_active = forms.BooleanField(label=_("It gets warnings"), required=False, initial=True)


class FunctionForm(forms.Form):
    title = forms.CharField(label=_("Function"))
    highest_level = forms.TypedChoiceField(
        label=_("May order up to"), choices=Level.choices, coerce=int
    )
    condition = forms.CharField(label=_("Only if"), required=False)
    email = forms.CharField(
        label=_("E-mail address"),
        help_text=_("It is told once the warning is out."),
        required=False,
    )
    is_active = forms.BooleanField(label=_("It may decide"), required=False, initial=True)


ROLES: dict[str, tuple[type[forms.Form], Any]] = {
    "station": (StationForm, setting_up.set_station),
    "multiplier": (MultiplierForm, setting_up.set_multiplier),
}


@require_safe
def network(request: HttpRequest) -> HttpResponse:
    setting_up.require_operator(signed_in(request))
    services = Centre.objects.filter(kind=CentreKind.SERVICE, is_active=True)
    polled = {feed.url: feed for feed in Feed.objects.all()}
    context = {
        "stations": Station.objects.select_related("centre", "submits_to__centre", "twin__centre"),
        "multipliers": Multiplier.objects.select_related("centre").prefetch_related("coverage"),
        "services": services.filter(warning_station=None, warning_multiplier=None),
        "area_count": StoredArea.objects.count(),
        "feeds": [polled.get(url) or Feed(url=url) for url in settings.CAP_FEEDS],
    }
    return render(request, "public_warning/network.html", context)


def set_role(request: HttpRequest, role: str, centre: int | None = None) -> HttpResponse:
    """Give a service its role or change it. Without a service, add one first."""
    person, (form_class, action) = signed_in(request), ROLES[role]
    setting_up.require_operator(person)
    service = get_object_or_404(Centre, pk=centre, kind=CentreKind.SERVICE) if centre else None
    present = getattr(service, f"warning_{role}", None)
    form = form_class(submitted(request), initial=forms.model_to_dict(present) if present else {})
    own_fields = list(form.fields)
    if service is None:
        form.fields = OrganisationForm().fields | form.fields
    if form.is_valid():
        given = dict(form.cleaned_data)
        terms = {name: given.pop(name) for name in own_fields}
        with refusals_on(form), transaction.atomic():
            saved = action(
                service or setting_up.add_organisation(**given, by=person), **terms, by=person
            )
            messages.success(request, _("%s is saved.") % saved)
            return redirect("public_warning:network")
    return render(
        request, "public_warning/role.html", {"form": form, "service": service, "role": role}
    )


def station(request: HttpRequest, pk: int, function: int | None = None) -> HttpResponse:
    """Who decides and who sends there. Its own people may read it."""
    person = signed_in(request)
    shown = get_object_or_404(Station, pk=pk)
    manages = may_manage(person, shown.centre)
    require(manages or person.centre == shown.centre, str(_("This is another station's page.")))
    line = get_object_or_404(shown.functions, pk=function) if function else Function(station=shown)
    initial = forms.model_to_dict(line) | {"email": line.contact.address if line.contact else ""}
    form = FunctionForm(submitted(request), initial=initial)
    if form.is_valid():
        with refusals_on(form):
            setting_up.set_function(line, **form.cleaned_data, by=person)
            return redirect("public_warning:station", pk)
    people = shown.centre.people.filter(is_active=True).order_by("pk")
    context = {
        "station": shown,
        "functions": shown.functions.select_related("contact"),
        "people": [
            (each, access.is_sender(each), may_manage_account(person, each)) for each in people
        ],
        "manages": manages,
        "line": line,
        "form": form,
    }
    return render(request, "public_warning/station.html", context)


@require_POST
def set_sender(request: HttpRequest, pk: int, person: int) -> HttpResponse:
    account = get_object_or_404(Person, pk=person, centre__warning_station=pk)
    setting_up.set_sender(account, may_send="grant" in request.POST, by=signed_in(request))
    return redirect("public_warning:station", pk)


class AreasUpload(UploadForm):
    file = forms.FileField(label=_("File"), max_length=255, help_text=_("GeoJSON, up to 10 MB."))


class ImportAreas(ImportPage):
    template_name = "public_warning/import_areas.html"
    form_class = AreasUpload
    done_url = "public_warning:network"

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        setting_up.require_operator(signed_in(request))
        return super().dispatch(request, *args, **kwargs)

    def load(self, file: IO[bytes], **options: Any) -> areas.Counts:
        return areas.import_areas(file, dry_run=options["dry_run"], by=signed_in(self.request))

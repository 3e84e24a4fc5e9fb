"""The assessment and the forecast, for scripts. Neither stores or sends anything."""

from typing import Any

from django.core.exceptions import ValidationError
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from forms_templates.cleaning import MAX_SUBSTANCES
from forms_templates.values import Reader
from messaging import access
from messaging.advice import reading
from messaging.api.base import Input, person_of
from rivers.api import own_version
from rivers.figures import significant
from rivers.forecast.course import Arrival, Release, Sighting, forecast
from rivers.forecast.flows import Discharge, GivenFlow
from rivers.hazard.assessment import assess, triggers
from rivers.places import Place
from rivers.schema.plan import Plan
from rivers.schema.travel_times import FLOWS

AMOUNT_KG = reading.number_field("amount_kg", "kg")
DURATION = reading.number_field("duration_hours", "h")
SEEN_AFTER = reading.number_field("seen_after_hours", "h")


@extend_schema_field({"oneOf": [{"type": "number"}, {"type": "string"}]})
class Typed(serializers.Field[Any, Any, Any, Any]):
    """A number, or one as people type it. It is read later, as the form reads it."""

    def __init__(self, help_text: str) -> None:
        super().__init__(required=False, allow_null=True, help_text=help_text)

    def to_internal_value(self, data: Any) -> Any:
        return data

    def to_representation(self, value: Any) -> Any:
        return value


def _text(help_text: str) -> serializers.CharField:
    return serializers.CharField(
        required=False, allow_blank=True, allow_null=True, max_length=300, help_text=help_text
    )


def _texts(help_text: str) -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), help_text=help_text)


class PlaceInput(Input):
    river = serializers.CharField(max_length=100, help_text='An id, a name, or "other".')
    km = Typed("With a decimal point or comma.")
    km_system = _text("Needed only where the km fits several systems.")
    bank = _text("Accepted, and of no effect.")
    flows_into = _text('For the river "other": the listed river that it reaches.')


class SpillInput(Input):
    name = _text("Looked up for its hazard class.")
    cas = _text("A CAS number, looked up likewise.")
    un_number = Typed("Four digits, looked up likewise.")
    hazard_class = Typed("1, 2, 3 or none. It replaces the listed class.")
    amount = Typed("How much reached the water.")
    unit = _text("t, kg, m3 or l.")
    duration = Typed("Hours of inflow.")
    concentration_measured = Typed("Held against the plan's limit.")
    concentration_measured_unit = _text("Such as µg/l or µg/kg.")


class AssessmentInput(PlaceInput):
    substances = serializers.ListField(
        child=SpillInput(), required=False, max_length=MAX_SUBSTANCES
    )


class AssessmentSerializer(serializers.Serializer[Any]):
    water_risk_index = serializers.FloatField(
        allow_null=True, help_text="To two decimals, or more just under a whole number."
    )
    report_due = serializers.BooleanField(help_text="False means only that no rule demands one.")
    suggested_kind = serializers.CharField(allow_null=True)
    unverified = serializers.BooleanField(help_text="The rule or a hazard class is unverified.")
    reasons = _texts("How it was worked out.")
    triggers = _texts("What else calls for a message under the plan.")


class ForecastInput(PlaceInput):
    flow = _text("MNQ, MQ, MHQ, or the discharge at the place in m³/s. By default not known.")
    amount_kg = Typed("Without it there are no concentrations.")
    duration_hours = Typed("Of the release. By default it is sudden.")
    seen_km = Typed("A km of the main river at which the front was seen.")
    seen_km_system = _text("The system of seen_km.")
    seen_after_hours = Typed("When it was seen there, since the release began.")


@extend_schema_field({"type": "number"})
class Hours(serializers.Field[float, float, float, Any]):
    def to_representation(self, value: float) -> float:
        return round(value, 2)


class ArrivalSerializer(serializers.Serializer[Arrival]):
    km = serializers.FloatField()
    km_system = serializers.CharField(allow_null=True)
    front_hours = Hours(source="front", help_text="Since the release began, like all times.")
    earliest_hours = Hours(source="earliest", help_text="Of the front.")
    latest_hours = Hours(source="latest", help_text="Of the front.")
    peak_hours = Hours(source="wave.peak")
    end_hours = Hours(source="wave.end")
    peak_mg_l = serializers.SerializerMethodField()

    def get_peak_mg_l(self, arrival: Arrival) -> float | None:
        return None if arrival.peak_mg_l is None else significant(arrival.peak_mg_l)


class ProfileArrivalSerializer(ArrivalSerializer):
    name = serializers.CharField()


class CentreArrivalSerializer(ArrivalSerializer):
    centre = serializers.CharField(source="name")


class ForecastSerializer(serializers.Serializer[Any]):
    profiles = ProfileArrivalSerializer(many=True, help_text="Empty where there is no basis.")
    centres = CentreArrivalSerializer(
        source="entries", many=True, help_text="Where and when the wave enters each stretch."
    )
    basis = serializers.SerializerMethodField()
    unverified = serializers.BooleanField()

    def get_basis(self, found: Any) -> str:
        return " ".join(found.basis)


class AssessmentView(APIView):
    @extend_schema(request=AssessmentInput, responses=AssessmentSerializer)
    def post(self, request: Request, plan: str) -> Response:
        """The water risk index of a spill, and whether a rule demands a report."""
        held, reader, sender = _asking(request, plan)
        given = AssessmentInput.read(request.data)
        place = reading.read_place(reader, held, sender, given)
        spills = reading.read_spills(reader, held, given)
        if reader.errors:
            raise ValidationError(reader.errors)
        found = assess(held, place, spills)
        more = {"water_risk_index": found.index and found.index.shown, "triggers": triggers(held)}
        return Response(AssessmentSerializer(vars(found) | more).data)


class ForecastView(APIView):
    @extend_schema(parameters=[ForecastInput], responses=ForecastSerializer)
    def get(self, request: Request, plan: str) -> Response:
        """When a wave from this place reaches each profile and each centre below."""
        held, reader, sender = _asking(request, plan)
        given = ForecastInput.read(request.query_params.dict())
        place = reading.read_place(reader, held, sender, given)
        kg = reading.read_figure(reader, AMOUNT_KG, given)
        release = Release(kg, reading.read_hours(reader, DURATION, given) or 0)
        flow = _flow(reader, given, place)
        sighting = _sighting(reader, held, given, place)
        if reader.errors or place is None:
            raise ValidationError(reader.errors)
        found = forecast(held, place, flow=flow, release=release, sighting=sighting)
        return Response(ForecastSerializer(found).data)


def _asking(request: Request, plan: str) -> tuple[Plan, Reader, str]:
    version = own_version(request, plan)
    centre = access.centre_of(person_of(request))
    return (
        version.plan,
        reading.reader_for(version, zone=centre.zone, now=timezone.now()),
        centre.code,
    )


def _flow(reader: Reader, given: reading.Given, place: Place | None) -> GivenFlow:
    typed = (given.get("flow") or "").upper()
    for name in FLOWS:
        if typed == name:
            return name
    if "Q" in typed or (typed and not any(map(str.isdigit, typed))):
        reader.refuse("flow", _("The flow is MNQ, MQ, MHQ, or a discharge in m³/s."))
        return None
    value = reading.read_figure(reader, reading.number_field("flow", "m3/s"), given)
    if value == 0:
        reader.refuse("flow", _("The discharge must be more than zero."))
    return Discharge(value, place) if value and place else None


def _sighting(
    reader: Reader, plan: Plan, given: reading.Given, place: Place | None
) -> Sighting | None:
    hours = reading.read_hours(reader, SEEN_AFTER, given)
    if not given.get("seen_km") and not given.get(SEEN_AFTER.name):
        return None
    if not hours and SEEN_AFTER.name not in reader.errors:
        reader.refuse(SEEN_AFTER.name, _("Say how long after the release it was seen."), "required")
    seen = reading.read_sighted_place(
        reader, plan, place, given.get("seen_km"), given.get("seen_km_system")
    )
    return Sighting(seen, hours) if seen and hours else None


urlpatterns = [
    path("plans/<slug:plan>/assessments/", AssessmentView.as_view(), name="assessments"),
    path("plans/<slug:plan>/forecast/", ForecastView.as_view(), name="forecast"),
]

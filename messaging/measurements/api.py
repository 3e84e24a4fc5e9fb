from datetime import date, timedelta
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import include, path
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import generics, serializers, status
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from alertplan.tables.problems import BadRows
from messaging.api.base import Input, person_of
from messaging.measurements import alerts, intake
from messaging.measurements.entries import Entry
from messaging.measurements.judging import Day
from messaging.measurements.models import Batch, Episode, Station
from messaging.measurements.series import Period
from messaging.measurements.stations import station_or_404, stations_of
from messaging.membership import plan_of
from rivers.thresholds.limits import parameter_named, threshold_of

MAX_VALUES = 10_000
MAX_DAYS = 366


@extend_schema_field({"oneOf": [{"type": "number"}, {"type": "string"}], "nullable": True})
class NumberOrText(serializers.Field[Any, Any, Any, Any]):
    def to_internal_value(self, data: Any) -> str | float:
        if isinstance(data, str):
            return str(serializers.CharField(max_length=64, allow_blank=True).run_validation(data))
        if isinstance(data, bool) or not isinstance(data, int | float):
            raise serializers.ValidationError(_("Give a number, or a text such as <0.05."))
        return data


class MeasuredValueInput(Input):
    station = serializers.CharField(max_length=200, help_text="Its code or any of its names.")
    measured_at = serializers.CharField(max_length=64, help_text="ISO 8601.")
    parameter = serializers.CharField(max_length=200, help_text="Its id, a name or a CAS number.")
    value = NumberOrText(allow_null=True)
    unit = serializers.CharField(max_length=64, required=False, allow_blank=True)
    matrix = serializers.ChoiceField(["water", "sediment"], required=False)


class MeasurementsInput(Input):
    values = serializers.ListField(child=MeasuredValueInput(), allow_empty=False)
    dry_run = serializers.BooleanField(default=False)

    def to_internal_value(self, data: Any) -> Any:
        # DRF's own limit would apply only after every item has been read.
        given = data.get("values") if isinstance(data, dict) else None
        if isinstance(given, list) and len(given) > MAX_VALUES:
            refusal = _("A request has at most %d values.") % MAX_VALUES
            raise serializers.ValidationError({"values": [refusal]})
        return super().to_internal_value(data)


class DaysQuery(Input):
    parameter = serializers.CharField(max_length=200)
    until = serializers.DateField(required=False, help_text="The last day. Default: today.")
    days = serializers.IntegerField(default=30, min_value=1, max_value=MAX_DAYS)

    def validate_until(self, until: date) -> date:
        if not 1900 <= until.year <= 2199:
            raise serializers.ValidationError(_("The year must be between 1900 and 2199."))
        return until


class StationSerializer(serializers.ModelSerializer[Station]):
    centre = serializers.CharField(source="centre.code")

    class Meta:
        model = Station
        fields = [
            *("code", "name", "aliases", "centre", "river", "km", "km_system"),
            *("is_active", "is_unverified", "last_received_at"),
        ]


class DailyMeanSerializer(serializers.Serializer[Day]):
    day = serializers.DateField()
    mean = serializers.FloatField(source="mean.value")
    mean_qualifier = serializers.CharField(source="mean.qualifier")
    worst = serializers.FloatField(source="worst.number.value")
    worst_qualifier = serializers.CharField(source="worst.number.qualifier")
    unit = serializers.CharField(source="limit.unit")
    count = serializers.IntegerField()
    under_detection_limit = serializers.IntegerField()
    beyond = serializers.IntegerField(help_text="How many single values are beyond the limit.")
    exceeded = serializers.BooleanField(help_text="By the plan's own measure.")


class MeasurementAlertSerializer(serializers.ModelSerializer[Episode]):
    station = serializers.CharField(source="station.code")
    centre = serializers.CharField(source="centre.code")
    worst = serializers.FloatField(source="worst.value")
    unit = serializers.CharField(source="limit.unit")
    is_waiting = serializers.BooleanField()

    class Meta:
        model = Episode
        fields = [
            *("id", "station", "centre", "parameter", "worst", "worst_qualifier", "unit"),
            *("worst_at", "started_at", "last_beyond_at", "ended_at"),
            *("alerted_at", "repeats", "is_waiting", "acknowledged_at"),
        ]


class MeasurementsView(APIView):
    @extend_schema(request=MeasurementsInput, responses={201: OpenApiTypes.OBJECT})
    def post(self, request: Request, plan: str) -> Response:
        """Store values, all or none. Posting the same again changes nothing."""
        held = plan_of(person_of(request), plan)
        given = MeasurementsInput.read(request.data)
        entries = [
            Entry(**value | {"value": "" if value["value"] is None else value["value"]}, line=index)
            for index, value in enumerate(given["values"])
        ]
        try:
            findings = intake.take_in(
                entries, held, by=person_of(request), now=timezone.now(), dry_run=given["dry_run"]
            )
        except BadRows as bad:
            causes = {str(p.line): {p.column: [p.cause]} for p in bad.problems}
            raise serializers.ValidationError({"values": causes}) from None
        code = status.HTTP_200_OK if given["dry_run"] else status.HTTP_201_CREATED
        return Response(findings.as_json() | {"dry_run": given["dry_run"]}, code)


class BatchView(APIView):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, plan: str, pk: int) -> Response:
        """Take back the values of one request or file."""
        plan_of(person_of(request), plan)
        batch = get_object_or_404(Batch, pk=pk, plan=plan, size__gt=0)
        intake.take_back(batch, by=person_of(request))
        return Response(status=status.HTTP_204_NO_CONTENT)


class StationsView(generics.ListAPIView[Any]):
    serializer_class = StationSerializer

    def get_queryset(self) -> list[Station]:  # type: ignore[override]
        return stations_of(plan_of(person_of(self.request), self.kwargs["plan"]))


@extend_schema(parameters=[DaysQuery])
class DailyMeansView(generics.ListAPIView[Any]):
    serializer_class = DailyMeanSerializer

    def get_queryset(self) -> list[Day]:  # type: ignore[override]
        plan = plan_of(person_of(self.request), self.kwargs["plan"])
        station = station_or_404(plan, self.kwargs["code"])
        query = DaysQuery.read({k: v for k, v in self.request.query_params.items() if k != "page"})
        threshold = threshold_of(plan, parameter_named(plan, query["parameter"]) or "")
        if threshold is None:
            raise ValidationError({"parameter": _("The plan has no limit for this parameter.")})
        last = query.get("until") or timezone.localdate(timezone=station.centre.zone)
        return Period(station, threshold, last - timedelta(days=query["days"] - 1), last).days


class AlertsView(generics.ListAPIView[Episode]):
    serializer_class = MeasurementAlertSerializer
    queryset = Episode.objects.none()

    def get_queryset(self) -> QuerySet[Episode]:
        plan_of(person_of(self.request), self.kwargs["plan"])
        return alerts.episodes_for(person_of(self.request))


class AcknowledgeView(APIView):
    @extend_schema(request=None, responses=MeasurementAlertSerializer)
    def post(self, request: Request, plan: str, pk: int) -> Response:
        """Stop the repeats of an alert."""
        plan_of(person_of(request), plan)
        episode = get_object_or_404(alerts.episodes_for(person_of(request)), pk=pk)
        alerts.acknowledge(episode, by=person_of(request), now=timezone.now())
        return Response(MeasurementAlertSerializer(episode).data)


routes = [
    path("measurements/", MeasurementsView.as_view(), name="measurements"),
    path("measurements/batches/<int:pk>/", BatchView.as_view(), name="measurement-batch"),
    path("measurements/alerts/", AlertsView.as_view(), name="measurement-alerts"),
    path(
        "measurements/alerts/<int:pk>/acknowledge/", AcknowledgeView.as_view(), name="acknowledge"
    ),
    path("stations/", StationsView.as_view(), name="stations"),
    path("stations/<slug:code>/daily-means/", DailyMeansView.as_view(), name="daily-means"),
]

urlpatterns = [path("plans/<slug:plan>/", include(routes))]

from typing import Any

from django.http import HttpResponseBase
from django.urls import re_path
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from messaging.api.base import AnyAccept, person_of
from messaging.membership import plan_of
from messaging.statistics import access, exports, figures
from messaging.statistics.models import Case
from messaging.statistics.urls import SUFFIX, YEAR


def _counts() -> serializers.DictField:
    return serializers.DictField(child=serializers.IntegerField())


class CountsSerializer(serializers.Serializer[Any]):
    by_kind = _counts()
    by_month = _counts()
    by_centre = _counts()
    by_river = _counts()
    by_substance_group = _counts()
    by_cause = _counts()
    by_water_risk_index = _counts()


class MessageCountsSerializer(CountsSerializer):
    total = serializers.IntegerField()


class ConfirmationTimesSerializer(serializers.Serializer[Any]):
    owed = serializers.IntegerField()
    given = serializers.IntegerField()
    on_time = serializers.IntegerField()
    percent_on_time = serializers.FloatField(allow_null=True)
    median_minutes = serializers.FloatField(allow_null=True)
    worst_minutes = serializers.FloatField(allow_null=True)


class TrendYearSerializer(serializers.Serializer[Any]):
    year = serializers.IntegerField()
    incidents = serializers.IntegerField()
    by_kind = _counts()


class CaseSerializer(serializers.ModelSerializer[Case]):
    substance_group = serializers.CharField(source="group")
    water_risk_index = serializers.FloatField(source="risk_index", allow_null=True)
    kind = serializers.CharField()

    class Meta:
        model = Case
        fields = [
            *("incident", "reference", "title", "day", "kind", "was_searched", "centre", "river"),
            *("substance", "substance_group", "cause", "water_risk_index", "source"),
        ]


class StatisticsSerializer(CountsSerializer):
    plan = serializers.CharField()
    year = serializers.IntegerField()
    incidents = serializers.IntegerField()
    searches = serializers.IntegerField()
    by_source = _counts()
    messages = MessageCountsSerializer()
    confirmations = ConfirmationTimesSerializer()
    trend = TrendYearSerializer(many=True)
    cases = CaseSerializer(many=True)


class YearView(APIView):
    def year(self, plan: str, year: str) -> figures.Year:
        own = plan_of(person_of(self.request), plan)
        return figures.year_of(own, int(year), now=timezone.now())


class StatisticsView(YearView):
    @extend_schema(responses=StatisticsSerializer)
    def get(self, request: Request, plan: str, year: str) -> Response:
        found = self.year(plan, year)
        lines = {f"by_{facet.name}": lines for facet, lines in found.breakdowns()}
        incidents = {by: {line.key: line.incidents for line in lines[by]} for by in lines}
        messages = {by: {line.key: line.messages for line in lines[by]} for by in lines}
        incidents["by_kind"] = found.trend[-1].by_kind  # without the kinds that open no incident
        answer = incidents | {
            "plan": plan,
            "year": found.year,
            "incidents": found.incidents,
            "searches": found.searches,
            "by_source": found.sources,
            "messages": messages | {"total": found.messages},
            "confirmations": found.confirmations,
            "trend": found.trend,
            "cases": access.readable(person_of(request), found.cases),
        }
        return Response(StatisticsSerializer(answer).data)


class StatisticsFileView(YearView):
    content_negotiation_class = AnyAccept

    @extend_schema(
        operation_id="plans_statistics_file_retrieve",
        parameters=[OpenApiParameter("table", enum=["figures"], description="For CSV.")],
        responses={(200, "*/*"): OpenApiTypes.BINARY},
    )
    def get(self, request: Request, plan: str, year: str, suffix: str) -> HttpResponseBase:
        return exports.download(
            self.year(plan, year),
            suffix,
            figures_only=request.query_params.get("table") == "figures",
            by=person_of(request),
            now=timezone.now(),
        )


_YEAR = rf"^plans/(?P<plan>[\w-]+)/statistics/{YEAR}"
urlpatterns = [
    re_path(rf"{_YEAR}/$", StatisticsView.as_view(), name="statistics"),
    re_path(rf"{_YEAR}\.{SUFFIX}$", StatisticsFileView.as_view(), name="statistics-file"),
]

"""The API's view of a plan: what it holds, and whom a report would reach."""

from typing import Any

from django.http import Http404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from alertplan.centres.models import Centre, CentreKind
from rivers.models import PlanVersion
from rivers.places import describe, locate
from rivers.plan_store import current_version
from rivers.routing import route
from rivers.vocabulary import Kind


def own_version(request: Request, plan: str) -> PlanVersion:
    """The current version of the token's own plan. Any other plan does not exist for it."""
    centre: Centre | None = getattr(request.user, "centre", None)
    if centre is None or centre.plan != plan:
        raise Http404
    try:
        return current_version(plan)
    except PlanVersion.DoesNotExist:
        raise Http404 from None


def _texts(help_text: str) -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), help_text=help_text)


def _optional(help_text: str) -> serializers.CharField:
    return serializers.CharField(
        required=False, allow_blank=True, max_length=100, help_text=help_text
    )


def _wording() -> serializers.DictField:
    return serializers.DictField(child=serializers.CharField(), help_text="By language code.")


class RouteQuerySerializer(serializers.Serializer[Any]):
    sender = _optional("A centre's code. By default the token's own centre.")
    kind = _optional("A kind of report, or model_results. By default warning.")
    river = serializers.CharField(max_length=100, help_text='An id, a name, or "other".')
    km = _optional("With a decimal point or comma.")
    km_system = _optional("Needed only where the km fits several systems.")
    bank = _optional("left, middle or right.")
    flows_into = _optional('For the river "other": the listed river that it reaches.')


class RouteSerializer(serializers.Serializer[Any]):
    to = _texts("The recipients.")
    copy = _texts("Who gets a copy.")
    optional = _texts("Whom the sender may want to add.")
    relay = _texts("Centres that later hops will reach.")
    reasons = serializers.DictField(child=serializers.CharField(), help_text="By centre.")
    responsible = _texts("The centres in whose area the place lies.")
    notes = _texts("What was assumed, derived or is unverified.")
    needs_choice = serializers.BooleanField(help_text="The sender has to name the recipients.")
    place = serializers.CharField(help_text="The place as it was read.")


class PlanCentreSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    name = serializers.CharField()
    city = serializers.CharField()
    kind = serializers.CharField(help_text=", ".join(CentreKind.values))
    language = serializers.CharField()
    time_zone = serializers.CharField()
    serves = serializers.CharField(allow_null=True)


class PlanKindSerializer(serializers.Serializer[Any]):
    id = serializers.CharField()
    names = _wording()
    confirm = serializers.BooleanField()


class KmSystemSerializer(serializers.Serializer[Any]):
    id = serializers.CharField()
    from_km = serializers.FloatField(help_text="The upstream end.")
    to_km = serializers.FloatField()


class PlanRiverSerializer(serializers.Serializer[Any]):
    id = serializers.CharField()
    names = _wording()
    flows_into = serializers.CharField(allow_null=True)
    km_systems = KmSystemSerializer(many=True)


class PlanSerializer(serializers.Serializer[Any]):
    id = serializers.CharField()
    name = serializers.CharField()
    version = serializers.IntegerField()
    languages = _texts("The languages of its forms.")
    time_zone = serializers.CharField()
    main_river = serializers.CharField()
    secretariat = serializers.CharField()
    centres = PlanCentreSerializer(many=True)
    kinds = PlanKindSerializer(many=True)
    rivers = PlanRiverSerializer(many=True)


class PlanView(APIView):
    @extend_schema(responses=PlanSerializer)
    def get(self, request: Request, plan: str) -> Response:
        """The centres, kinds of message and rivers of the token's own plan."""
        version = own_version(request, plan)
        held = version.plan
        lists = {
            "centres": [{"code": code, **dict(c)} for code, c in held.centres.items()],
            "kinds": [
                {"id": kind, "names": rule.name, "confirm": rule.confirm}
                for kind, rule in held.procedure.kinds.items()
            ],
            "rivers": [
                dict(river)
                | {
                    "id": name,
                    "km_systems": [{"id": n, **dict(s)} for n, s in river.km_systems.items()],
                }
                for name, river in held.rivers.items()
            ],
        }
        return Response(PlanSerializer(dict(held) | lists | {"version": version.number}).data)


class RouteView(APIView):
    @extend_schema(parameters=[RouteQuerySerializer], responses=RouteSerializer)
    def get(self, request: Request, plan: str) -> Response:
        """Whom a report from this place would reach, and why. Nothing is sent."""
        held = own_version(request, plan).plan
        query = RouteQuerySerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        typed = dict(query.validated_data)
        sender = typed.pop("sender", "") or request.user.centre.code  # type: ignore[union-attr]
        kind = typed.pop("kind", "") or Kind.WARNING
        place = locate(held, sender=sender, **typed)
        found = route(held, sender=sender, kind=kind, place=place)
        return Response(RouteSerializer(vars(found) | {"place": describe(held, place)}).data)


urlpatterns = [
    path("plans/<slug:plan>/", PlanView.as_view(), name="plan"),
    path("plans/<slug:plan>/route/", RouteView.as_view(), name="route"),
]

"""The routes by which a dispatch system hands incidents in and follows them."""

from collections.abc import Callable
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from civil_protection.wide_area import access, alarms, recording, resources, working
from civil_protection.wide_area.importing import call_sign_key
from civil_protection.wide_area.models import IS_OPEN, Incident, Municipality, Resource
from messaging.api.base import Input, person_of


class SiteInput(Input):
    reference = serializers.CharField(required=False, help_text="Makes a repeat safe.")
    what = serializers.CharField()
    address = serializers.CharField()
    priority = serializers.IntegerField(min_value=1, max_value=3)
    municipality = serializers.CharField(default="", allow_blank=True)
    lat = serializers.FloatField(default=None, allow_null=True)
    lon = serializers.FloatField(default=None, allow_null=True)
    caller = serializers.CharField(default="", allow_blank=True)
    details = serializers.CharField(default="", allow_blank=True)
    dispatched = serializers.BooleanField(default=False)


class SiteStatusInput(Input):
    status = serializers.CharField()


class SiteNoteInput(Input):
    text = serializers.CharField()


class SiteTakerInput(Input):
    taker = serializers.CharField(default="")


class SiteResourceInput(Input):
    resource = serializers.CharField(max_length=100, help_text="Its call sign.")


class SiteSerializer(serializers.ModelSerializer[Incident]):
    municipality = serializers.CharField(allow_null=True)
    owner = serializers.CharField(source="owner.code")
    resources = serializers.SerializerMethodField()

    class Meta:
        model = Incident
        fields = (
            *("number", "priority", "what", "address", "municipality", "place", "lat", "lon"),
            *("caller", "details", "owner", "status", "resources"),
            *("recorded_at", "acknowledged_at", "closed_at"),
        )

    def get_resources(self, incident: Incident) -> list[str]:
        return [resource.name for resource in incident.resources_out]


class MunicipalitySerializer(serializers.ModelSerializer[Municipality]):
    district = serializers.CharField()
    stage = serializers.IntegerField(source="district.stage")
    post = serializers.CharField(allow_null=True, help_text="With one, the response order is off.")

    class Meta:
        model = Municipality
        fields = ("name", "code", "district", "stage", "post")


class MunicipalityViewSet(mixins.ListModelMixin, viewsets.GenericViewSet[Municipality]):
    serializer_class = MunicipalitySerializer
    queryset = Municipality.objects.none()

    def get_queryset(self) -> QuerySet[Municipality]:
        control = access.office_of(person_of(self.request)).control_id
        found = Municipality.objects.filter(district__control=control).order_by("key", "pk")
        return found.select_related("district", "post__office__centre")


class SiteViewSet(viewsets.ReadOnlyModelViewSet[Incident]):
    serializer_class = SiteSerializer
    queryset = Incident.objects.none()
    lookup_field = "number"
    lookup_value_regex = "[0-9]{1,9}"

    def get_queryset(self) -> QuerySet[Incident]:
        found = access.in_full(access.incidents(person_of(self.request)))
        if (wanted := self.request.query_params.get("open")) is None:
            return found
        is_open = wanted == "" or serializers.BooleanField().run_validation(wanted)
        return found.filter(IS_OPEN) if is_open else found.exclude(IS_OPEN)

    @extend_schema(request=SiteInput, responses={200: SiteSerializer, 201: SiteSerializer})
    def create(self, request: Request) -> Response:
        said = SiteInput.read(request.data)
        key = said.pop("reference", "") or request.headers.get("Idempotency-Key", "")
        incident, is_new = recording.record(
            recording.Report(**said),
            key=key,
            is_seen=False,
            by=person_of(request),
            now=timezone.now(),
        )
        return Response(SiteSerializer(incident).data, status=201 if is_new else 200)

    @extend_schema(request=SiteTakerInput)
    @action(detail=True, methods=["post"])
    def acknowledge(self, request: Request, number: str) -> Response:
        return self._do(alarms.acknowledge, **SiteTakerInput.read(request.data))

    @extend_schema(request=SiteStatusInput)
    @action(detail=True, methods=["post"])
    def status(self, request: Request, number: str) -> Response:
        return self._do(working.set_status, **SiteStatusInput.read(request.data))

    @extend_schema(request=SiteNoteInput)
    @action(detail=True, methods=["post"])
    def notes(self, request: Request, number: str) -> Response:
        return self._do(working.add_note, **SiteNoteInput.read(request.data))

    @extend_schema(request=SiteResourceInput)
    @action(detail=True, methods=["post"])
    def assign(self, request: Request, number: str) -> Response:
        return self._do(resources.assign, resource=self._resource())

    @extend_schema(request=SiteResourceInput)
    @action(detail=True, methods=["post"])
    def release(self, request: Request, number: str) -> Response:
        return self._do(resources.release, resource=self._resource())

    def _resource(self) -> Resource:
        name = SiteResourceInput.read(self.request.data)["resource"]
        known = access.office_of(person_of(self.request)).control.resources
        if resource := known.filter(key=call_sign_key(name)).first():
            return resource
        raise ValidationError({"resource": _("No resource has the call sign %s.") % name})

    def _do(self, act: Callable[..., None], **given: Any) -> Response:
        act(self.get_object(), **given, by=person_of(self.request), now=timezone.now())
        return Response(SiteSerializer(self.get_object()).data)


router = SimpleRouter()
router.register("incidents", SiteViewSet, basename="wide-area-incident")
router.register("municipalities", MunicipalityViewSet, basename="wide-area-municipality")
urlpatterns = router.urls

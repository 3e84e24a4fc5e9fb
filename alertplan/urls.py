from django.conf import settings
from django.urls import URLPattern, URLResolver, include, path
from drf_spectacular.views import SpectacularAPIView

from alertplan.health import healthz
from alertplan.shell.views import guide, pulse, switch_language

api: list[URLPattern | URLResolver] = [
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    path("", include("rivers.api")),
    path("", include("rivers.substances.api")),
    path("", include("messaging.measurements.api")),
    path("", include("messaging.api.urls")),
    path("", include("messaging.advice.api")),
    path("", include("messaging.statistics.api")),
    path("", include("messaging.fallback.api")),
    path("wide-area/", include("civil_protection.wide_area.api")),
    path("", include("civil_protection.public_warning.api.views")),
]

urlpatterns = [
    path("healthz", healthz, name="healthz"),
    path("api/v1/", include((api, "api"))),
    path("", include("alertplan.centres.urls")),
    path("", include("messaging.advice.urls")),
    path("", include("messaging.pages.urls")),
    path("", include("messaging.filing.urls")),
    path("", include("messaging.fallback.urls")),
    path("", include("messaging.delivery.urls")),
    path("", include("messaging.inbound.urls")),
    path("twilio/", include("messaging.inbound.twilio.urls")),
    path("directory/", include("messaging.directory.urls")),
    path("distribution/", include("messaging.lists.urls")),
    path("statistics/", include("messaging.statistics.urls")),
    path("exercises/", include("messaging.exercises.urls")),
    path("", include("messaging.debriefing.urls")),
    path("plan/", include("rivers.corrections.urls")),
    path("", include("messaging.system.urls")),
    path("", include("messaging.measurements.urls")),
    path("", include("rivers.substances.urls")),
    path("guide/", guide, name="guide"),
    path("language/", switch_language, name="language"),
    path("", include("civil_protection.public_warning.urls")),
    path("wide-area/", include("civil_protection.wide_area.urls")),
    path("pulse/", pulse, name="pulse"),
]
if settings.DEMO:
    urlpatterns.append(path("", include("demo.urls")))

handler400 = "alertplan.request_size.bad_request"
handler404 = "alertplan.api.not_found"

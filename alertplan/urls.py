from django.conf import settings
from django.urls import URLPattern, URLResolver, include, path
from drf_spectacular.views import SpectacularAPIView

from alertplan.health import healthz
from alertplan.shell.views import pulse
from messaging.api.urls import api_patterns as message_api
from rivers.api import api_patterns as plan_api

api: list[URLPattern | URLResolver] = [
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    *plan_api,
    *message_api,
]

urlpatterns = [
    path("healthz", healthz, name="healthz"),
    path("", include("alertplan.centres.urls")),
    path("", include("messaging.pages.urls")),
    path("pulse/", pulse, name="pulse"),
    path("api/v1/", include((api, "api"))),
]
if settings.DEMO:
    urlpatterns.append(path("", include("demo.urls")))

from django.urls import URLPattern, URLResolver, include, path
from drf_spectacular.views import SpectacularAPIView

from alertplan.shell.views import pulse

api: list[URLPattern | URLResolver] = [
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
]

urlpatterns = [
    path("", include("alertplan.centres.urls")),
    path("pulse/", pulse, name="pulse"),
    path("api/v1/", include((api, "api"))),
]

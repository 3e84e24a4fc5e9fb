from django.urls import path

from civil_protection.wide_area.views import boards, districts, incidents, posts, records, territory

app_name = "wide_area"
urlpatterns = [
    path("", boards.board, name="board"),
    path("districts/<int:pk>/", districts.district, name="district"),
    path("incidents/", records.records, {"name": "incidents"}, name="incidents"),
    path("incidents/<int:number>/", incidents.incident, name="incident"),
    path("log/", records.records, {"name": "log"}, name="log"),
    path("offices/<int:pk>/register/", posts.register, name="register"),
    path("posts/<int:pk>/", posts.post, name="post"),
    path("posts/<int:pk>/<slug:name>.pdf", records.paper, name="paper"),
    path("forms/<slug:name>.pdf", records.paper, name="paper"),
    path("packets/<int:pk>.pdf", records.packet, name="packet"),
    path("requests/<int:pk>/", posts.help_request, name="request"),
    path("territory/", territory.territory, name="territory"),
    path("territory/import/", territory.ImportTerritory.as_view(), name="import"),
]

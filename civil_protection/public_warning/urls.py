from django.urls import URLPattern, URLResolver, include, path

from civil_protection.public_warning.pages import bulletins, network, public, writing
from civil_protection.public_warning.vocabulary import Kind

app_name = "public_warning"

STATION, MULTIPLIER = {"role": "station"}, {"role": "multiplier"}

set_up = [
    path("", network.network, name="network"),
    path("areas/", network.ImportAreas.as_view(), name="import_areas"),
    path("station/", network.set_role, STATION, name="set_station"),
    path("station/<int:centre>/", network.set_role, STATION, name="set_station"),
    path("multiplier/", network.set_role, MULTIPLIER, name="set_multiplier"),
    path("multiplier/<int:centre>/", network.set_role, MULTIPLIER, name="set_multiplier"),
]

signed_in: list[URLPattern | URLResolver] = [
    path("", writing.desk, name="desk"),
    path("new/", writing.start, name="start"),
    path("new/<int:incident>/", writing.start, name="start"),
    path("test/", writing.start_test, name="start_test"),
    path("<int:pk>/", bulletins.show, name="bulletin"),
    path("<int:pk>/edit/", writing.edit, name="edit"),
    path("<int:pk>/update/", writing.follow, {"kind": Kind.UPDATE}, name="update"),
    path("<int:pk>/all-clear/", writing.follow, {"kind": Kind.ALL_CLEAR}, name="all_clear"),
    path("<int:pk>/sheet.pdf", bulletins.sheet, name="sheet"),
    path("<int:pk>/cap.xml", bulletins.cap_file, name="own_cap"),
    path("<int:pk>/receipts/<int:receipt>/", bulletins.acknowledge_for, name="acknowledge_for"),
    path("stations/<int:pk>/", network.station, name="station"),
    path("stations/<int:pk>/functions/<int:function>/", network.station, name="station"),
    path("stations/<int:pk>/senders/<int:person>/", network.set_sender, name="set_sender"),
    path("set-up/", include(set_up)),
]

urlpatterns = [
    path("public-warnings/", include(signed_in)),
    path("warnings/", public.page, name="public"),
    path("cap/feed.atom", public.feed, name="feed"),
    path("cap/<uuid:identifier>.xml", public.cap_file, name="cap"),
    path("a/<slug:token>/", bulletins.acknowledge, name="acknowledge"),
]

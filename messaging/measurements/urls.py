from django.urls import include, path

from messaging.measurements import views

pages = [
    path("", views.overview, name="measurements"),
    path("limits/", views.limits, name="limits"),
    path("upload/", views.Upload.as_view(), name="upload_measurements"),
    path("uploads/<int:pk>/take-back/", views.take_back, name="take_back_measurements"),
    path("alerts/<int:pk>/", views.alert, name="measurement_alert"),
    path("new-station/", views.edit_station, name="add_station"),
    path("stations/<slug:code>/", views.station, name="station"),
    path("stations/<slug:code>/edit/", views.edit_station, name="edit_station"),
]

urlpatterns = [path("measurements/", include(pages))]

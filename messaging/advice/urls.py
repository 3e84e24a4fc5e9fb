from django.urls import path

from messaging.advice import views

urlpatterns = [
    path("file/substances/", views.suggest_substances, name="substance_suggestions"),
    path("file/<uuid:uuid>/prefill/<slug:name>/", views.enter_prefill, name="prefill"),
    path("incidents/<int:pk>/forecast/", views.show_forecast, name="forecast"),
    path("incidents/<int:pk>/forecast/results/", views.prepare_results, name="forecast_results"),
]

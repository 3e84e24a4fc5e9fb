from django.urls import path

from messaging.advice import views

urlpatterns = [
    path("incidents/<int:pk>/forecast/", views.show_forecast, name="forecast"),
    path("incidents/<int:pk>/forecast/results/", views.prepare_results, name="forecast_results"),
]

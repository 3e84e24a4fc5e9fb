from django.urls import path

from rivers.corrections import views

urlpatterns = [
    path("", views.overview, name="plan_data"),
    path("<str:key>/", views.correct_item, name="plan_item"),
]

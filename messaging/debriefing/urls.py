from django.urls import path

from messaging.debriefing import views

urlpatterns = [
    path("incidents/<int:pk>/afterwards/", views.debriefing, name="debriefing"),
    path("incidents/<int:pk>/afterwards/ask/", views.ask, name="debriefing_ask"),
    path("incidents/<int:pk>/archive.zip", views.download_archive, name="incident_archive"),
]

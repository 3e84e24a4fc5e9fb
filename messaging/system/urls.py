from django.urls import path

from messaging.system.views import system

urlpatterns = [path("", system, name="system")]

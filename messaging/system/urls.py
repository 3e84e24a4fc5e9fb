from django.urls import path

from messaging.system.metrics import metrics
from messaging.system.views import system

urlpatterns = [path("system/", system, name="system"), path("metrics", metrics, name="metrics")]

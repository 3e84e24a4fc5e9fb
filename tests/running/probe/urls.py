from django.http import HttpResponse
from django.urls import path

from alertplan.background.wake import wake
from alertplan.health import healthz
from tests.running.probe import tasks


def add_job(request, name):
    (tasks.WAITING / name).touch()
    wake(tasks.work.name)
    return HttpResponse()


urlpatterns = [path("healthz", healthz), path("jobs/<name>", add_job)]

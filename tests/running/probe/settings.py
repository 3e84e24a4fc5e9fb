import os

from alertplan.settings import *  # noqa: F403

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "axes",
    "django_otp.plugins.otp_static",
    "django_otp.plugins.otp_totp",
    "alertplan",
    "alertplan.centres",
    "tests.running.probe",
]
MIDDLEWARE = []
ROOT_URLCONF = "tests.running.probe.urls"
PLAN_LOADER = "tests.running.probe.tasks.make_folders"
SWEEP_SECONDS = float(os.environ.get("PROBE_SWEEP_SECONDS", "0.3"))
CELERY_BEAT_SCHEDULE = {
    "sweep": {"task": "tests.running.probe.tasks.sweep", "schedule": SWEEP_SECONDS}
}

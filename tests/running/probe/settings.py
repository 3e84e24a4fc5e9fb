import os

from alertplan.settings import *  # noqa: F403
from alertplan.settings import INSTALLED_APPS

INSTALLED_APPS += ["tests.running.probe"]
ROOT_URLCONF = "tests.running.probe.urls"
PLAN_LOADER = "tests.running.probe.tasks.make_folders"
SWEEP_SECONDS = float(os.environ.get("PROBE_SWEEP_SECONDS", "0.3"))
CELERY_BEAT_SCHEDULE = {
    "sweep": {"task": "tests.running.probe.tasks.sweep", "schedule": SWEEP_SECONDS}
}

from celery import shared_task
from django.conf import settings
from django.core.mail import send_mail
from django.dispatch import receiver
from django.utils import timezone

from alertplan.background import heartbeat, lanes
from alertplan.background.signals import worker_started
from alertplan.background.wake import wake

WAITING = settings.DATA_DIR / "waiting"
DONE = settings.DATA_DIR / "done"


def make_folders():
    WAITING.mkdir(exist_ok=True)
    DONE.mkdir(exist_ok=True)


@receiver(worker_started)
def note_the_start(**_):
    (settings.DATA_DIR / "worker-started").touch()


@shared_task
def sweep():
    wake(work.name)
    heartbeat.beat(timezone.now())


@shared_task
def work():
    lanes.drain("probe", _do_one_job)


def _do_one_job():
    job = next(WAITING.iterdir(), None)
    if job is None:
        return False
    if settings.EMAIL_IS_SET_UP:
        send_mail(job.name, "", None, ["r5@rhine.example"])
    job.rename(DONE / job.name)
    return True

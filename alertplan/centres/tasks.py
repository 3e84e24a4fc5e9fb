from celery import shared_task
from django.utils import timezone

from alertplan.background import lanes
from alertplan.centres import link_mails, throttle


@shared_task
def mail_links() -> None:
    lanes.drain("password links", link_mails.send_next)


@shared_task
def forget_failed_sign_ins() -> None:
    throttle.forget_old_failures(timezone.now())

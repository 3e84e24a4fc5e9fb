from celery import shared_task

from alertplan.background import lanes
from alertplan.centres import link_mails


@shared_task
def mail_links() -> None:
    lanes.drain("password links", link_mails.send_next)

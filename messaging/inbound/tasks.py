from celery import shared_task
from django.utils import timezone

from messaging.inbound import telling


@shared_task
def tell_reviewers() -> None:
    telling.tell_all_reviewers(now=timezone.now())

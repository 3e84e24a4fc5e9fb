"""What `alertplan erase` removes of past storms."""

from datetime import datetime

from django.db.models import Q

from civil_protection.wide_area.models import Entry, Incident, Packet, Post
from messaging.delivery.models import Letter
from messaging.system.erasing import Eraser


def erase_before(eraser: Eraser, cut: datetime, *, now: datetime) -> None:
    """An incident that stays keeps its whole log, what was merged into it, and its post."""
    finished = Incident.objects.filter(closed_at__lt=cut)
    while needed := list(finished.exclude(merged_into=None).exclude(merged_into__in=finished)):
        finished = finished.exclude(pk__in=[each.pk for each in needed])
    eraser.erase(Entry, Q(incident__in=finished) | Q(incident=None, happened_at__lt=cut))
    eraser.erase(Incident, Q(pk__in=finished))
    eraser.erase(Post, Q(stood_down_at__lt=cut, incidents=None))
    # A packet without its letter would count as a fax that failed.
    eraser.spare(Letter, Q(pk__in=Packet.objects.exclude(letter=None).values("letter")))

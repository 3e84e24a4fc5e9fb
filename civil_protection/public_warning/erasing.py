"""What `alertplan erase` removes of past warnings."""

from datetime import datetime

from django.db.models import Q

from civil_protection.public_warning.foreign.in_force import standing
from civil_protection.public_warning.models import (
    Bulletin,
    ForeignWarning,
    PublicWarning,
    Receipt,
    State,
)
from messaging.delivery.models import Letter
from messaging.system.erasing import Eraser


def erase_before(eraser: Eraser, cut: datetime, *, now: datetime) -> None:
    """Lifted warnings, abandoned drafts, and the warnings of others that no longer hold."""
    alive = Bulletin.objects.filter(Q(saved_at__gte=cut) | Q(state=State.PROPOSED))
    abandoned = Q(latest=None) & ~Q(pk__in=alive.values("warning"))
    eraser.erase(PublicWarning, Q(ended_at__lt=cut) | abandoned)
    eraser.erase(ForeignWarning, Q(sent_at__lt=cut) & ~Q(pk__in=standing(now)))
    # A receipt would go with its letter, and the receipts say who is owed the all-clear.
    eraser.spare(Letter, Q(pk__in=Receipt.objects.values("letter")))
    told = Bulletin.objects.exclude(decider_letter=None)
    eraser.spare(Letter, Q(pk__in=told.values("decider_letter")))

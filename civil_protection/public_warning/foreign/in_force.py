"""Which warnings of others hold now, and where."""

from collections.abc import Collection
from datetime import datetime, timedelta

from django.db.models import Exists, OuterRef, Q, QuerySet

from civil_protection.public_warning import regional_keys, shapes
from civil_protection.public_warning.cap.alert import SEVERITIES
from civil_protection.public_warning.models import ForeignWarning, Supersession

# A warning that names no end, and whose cancel we missed, must not stand for ever.
LONGEST_WITHOUT_EXPIRY = timedelta(days=90)


def standing(now: datetime) -> QuerySet[ForeignWarning]:
    """Real, not expired and not superseded. One whose onset is still ahead counts."""
    superseded = Supersession.objects.filter(
        sender=OuterRef("sender"),
        bare_identifier=OuterRef("bare_identifier"),
        by__sent_at__gte=OuterRef("sent_at"),
    ).exclude(by=OuterRef("pk"))
    open_ended = Q(expires_at=None, sent_at__gt=now - LONGEST_WITHOUT_EXPIRY)
    return ForeignWarning.objects.filter(
        Q(expires_at__gt=now) | open_ended,
        ~Exists(superseded),
        status="Actual",
        msg_type__in=("Alert", "Update"),
    )


def in_force(
    now: datetime, *, keys: Collection[str] = (), outline: shapes.GeoJSON | None = None
) -> list[ForeignWarning]:
    """The gravest first. With regional keys or a GeoJSON geometry, those that meet either."""
    whole_keys = [regional_keys.read_key(key) for key in keys]

    def concerns(warning: ForeignWarning) -> bool:
        if not (keys or outline) or regional_keys.meet(whole_keys, warning.keys):
            return True
        return bool(outline and warning.outline and shapes.meet(outline, warning.outline))

    found = filter(concerns, standing(now))
    return sorted(found, key=lambda warning: SEVERITIES.index(warning.severity))

"""Notices that belong to no incident. They go in writing, and ring only if told to."""

from collections.abc import Collection, Iterable
from datetime import datetime

from django.conf import settings
from django.db.models import QuerySet

from alertplan.centres.models import Centre, CentreKind
from messaging import wording
from messaging.delivery import outbox
from messaging.delivery.models import Letter, Purpose
from messaging.models import Attachment


def members(plan: str) -> QuerySet[Centre]:
    """All that take part in a plan, without the services that each centre serves by itself."""
    return Centre.objects.filter(plan=plan, is_active=True).exclude(kind=CentreKind.SERVICE)


def tell(
    to: Centre,
    name: str,
    headline: str,
    *blocks: str | Iterable[str],
    path: str,
    attachments: Collection[Attachment] = (),
    topic: str = "",
    may_ring: bool = False,
    now: datetime,
) -> Letter:
    """Call it with the centre's language active. The text ends with the page at `path`.

    With `may_ring`, a telephone stands in if writing fails.
    """
    letter = Letter(
        purpose=Purpose.NOTICE,
        to=to,
        language=to.language,
        subject=f"alertplan - {headline}",
        text=wording.paragraphs(headline, *blocks, f"{settings.BASE_URL}{path}"),
        summary=headline,
        payload={"plan": to.plan, "notice": name},
        is_quiet=not may_ring,
        topic=topic,
        posted_at=now,
    )
    outbox.post(letter, channels=outbox.WRITTEN, attachments=attachments)
    return letter

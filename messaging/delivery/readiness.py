"""Which deliveries may go now, and in which order."""

from datetime import UTC, datetime
from functools import cache
from typing import Any

from django.db import connection
from django.db.models import Exists, OuterRef, Q, QuerySet

from messaging.delivery import leases
from messaging.delivery.channels import ADAPTERS
from messaging.delivery.models import Delivery, State
from messaging.models import Document

CANDIDATES = 16  # more than there are threads to take them from under each other
_ANY_TIME = datetime(1986, 11, 1, tzinfo=UTC)


def candidates(channel: str, now: datetime) -> list[Delivery]:
    """The first that are ready, warnings before the rest, with only what a claim needs."""
    sql, values = _statement(channel)
    any_time, this_time = map(connection.ops.adapt_datetimefield_value, (_ANY_TIME, now))
    return list(Delivery.objects.raw(sql, [this_time if v == any_time else v for v in values]))


@cache
def _statement(channel: str) -> tuple[str, Any]:
    """Each mail asks twice, and building the query takes ten times as long as running it."""
    first = ready(_ANY_TIME).filter(channel=channel).order_by("-letter__is_urgent", "id")
    return first.only("attempts", "leased_until")[:CANDIDATES].query.sql_with_params()


def ready(now: datetime) -> QuerySet[Delivery]:
    """Due, not being sent, with its PDF, and with nothing ahead of it.

    Within one incident a contact gets letters in order. A warning waits only while an earlier
    warning is on its way, so that the newer one arrives last.
    """
    earlier = Delivery.objects.filter(
        state=State.QUEUED,
        contact=OuterRef("contact"),
        letter__incident=OuterRef("letter__incident"),
        letter__lt=OuterRef("letter"),
    )
    earlier_in_series = Delivery.objects.filter(
        state=State.QUEUED,
        contact=OuterRef("contact"),
        letter__series=OuterRef("letter__series"),
        letter__lt=OuterRef("letter"),
    )
    earlier_warning = earlier.filter(letter__is_urgent=True, due_at__lte=now)
    waits_for_pdf = Q(
        channel__in=[channel for channel, adapter in ADAPTERS.items() if adapter.needs_pdf],
        letter__document__state=Document.State.PENDING,
    )
    return (
        Delivery.objects.filter(leases.unclaimed(now), state=State.QUEUED, due_at__lte=now)
        .exclude(waits_for_pdf)
        .filter(Q(letter__series="") | ~Exists(earlier_in_series))
        .filter(~Exists(earlier) | Q(~Exists(earlier_warning), letter__is_urgent=True))
    )

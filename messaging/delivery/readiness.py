"""Which deliveries may go now, and in which order."""

from datetime import UTC, datetime
from functools import cache
from typing import Any

from django.db import connection
from django.db.models import Exists, OuterRef, Q, QuerySet

from messaging.delivery import leases
from messaging.delivery.channels import ADAPTERS
from messaging.delivery.models import Delivery, Letter, State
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
    first = _ready(_ANY_TIME).filter(channel=channel).order_by("-letter__is_urgent", "id")
    return first.only("attempts", "leased_until")[:CANDIDATES].query.sql_with_params()


def _ready(now: datetime) -> QuerySet[Delivery]:
    """Due, not being sent, with its PDF, and with nothing ahead of it.

    Within one incident a contact gets letters in order. A warning waits only while an earlier
    warning is on its way, so that the newer one arrives last.
    """
    of_the_incident = Q(incident=OuterRef("letter__incident"))
    earlier = _ahead(of_the_incident)
    earlier_warning = _ahead(of_the_incident & Q(is_urgent=True), due_at__lte=now)
    earlier_in_series = _ahead(Q(series=OuterRef("letter__series")))
    waits_for_pdf = Q(
        channel__in=[channel for channel, adapter in ADAPTERS.items() if adapter.needs_pdf],
        letter__document__state=Document.State.PENDING,
    )
    return (
        Delivery.objects.filter(leases.unclaimed(now), state=State.QUEUED, due_at__lte=now)
        .exclude(waits_for_pdf)
        .filter(Q(letter__series="") | ~earlier_in_series)
        .filter(~earlier | Q(~earlier_warning, letter__is_urgent=True))
    )


def _ahead(letters: Q, **more: datetime) -> Exists:
    """Whether an earlier such letter is queued for the same contact.

    It starts from the letters, which are few. A contact's backlog may be thousands.
    """
    queued = Delivery.objects.filter(
        letter=OuterRef("pk"), contact=OuterRef(OuterRef("contact")), state=State.QUEUED, **more
    )
    return Exists(Letter.objects.filter(letters, Exists(queued), pk__lt=OuterRef("letter")))

"""The state of the system, as far as one person may see it. No word of a message is in it."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db.models import Count, Min, Q, QuerySet
from django.utils.translation import gettext as _

from alertplan.background import heartbeat, hold
from alertplan.centres.contacts import is_reached
from alertplan.centres.models import Centre, CentreKind, Channel, Contact, Person
from alertplan.centres.permissions import may_see_system, require, visible_centres
from messaging.delivery.channels import is_set_up
from messaging.delivery.models import Delivery, State
from messaging.delivery.problems import Problem
from messaging.models import Document, Recipient, Relay

RECENT = timedelta(hours=24)
# The sweep runs every few seconds, so work that is this late is stuck.
LATE = timedelta(minutes=2)
LISTED = 50


@dataclass(frozen=True)
class Traffic:
    channel: Channel
    is_set_up: bool
    contacts: int
    waiting: int = 0
    waiting_since: datetime | None = None
    sent: int = 0
    failed: int = 0


@dataclass(frozen=True)
class Status:
    worker_is_alive: bool
    is_held: bool
    last_sweep_at: datetime | None
    traffic: list[Traffic]
    troubled: list[Delivery]  # failed or being retried; the latest `LISTED` of `trouble_count`
    trouble_count: int
    late_deliveries: int
    late_repeats: int
    late_relays: int
    failed_forms: int
    unreached: list[Centre]

    @property
    def is_late(self) -> bool:
        return bool(self.late_deliveries or self.late_repeats or self.late_relays)

    @property
    def is_well(self) -> bool:
        faults = (self.is_late, self.trouble_count, self.failed_forms, self.unreached)
        return self.worker_is_alive and not self.is_held and not any(faults)


def status_for(person: Person, *, now: datetime) -> Status:
    """The operator sees every plan, and a secretariat its own."""
    require(may_see_system(person), _("This page is for the operator and the secretariat."))
    centres = visible_centres(person)
    deliveries = Delivery.objects.filter(letter__to__in=centres)
    retried = Q(state=State.QUEUED) & ~Q(problem="")
    troubled = deliveries.filter(retried | _failed(now)).select_related("letter__to")
    forms = deliveries.filter(
        letter__posted_at__gte=now - RECENT, letter__document__state=Document.State.FAILED
    )
    late = now - LATE
    return Status(
        worker_is_alive=heartbeat.worker_is_alive(now),
        is_held=hold.is_held(),
        last_sweep_at=heartbeat.last_beat_at(),
        traffic=_traffic(centres, deliveries, now),
        troubled=list(troubled.order_by("-id")[:LISTED]),
        trouble_count=troubled.count(),
        late_deliveries=deliveries.filter(state=State.QUEUED, due_at__lt=late).count(),
        late_repeats=Recipient.objects.filter(centre__in=centres, repeat_at__lt=late).count(),
        late_relays=Relay.objects.filter(
            by__in=centres, sent_as=None, message__sent_at__lt=late
        ).count(),
        failed_forms=forms.values("letter__document").distinct().count(),
        unreached=[centre for centre in _addressed(centres) if not is_reached(centre)],
    )


def _failed(now: datetime) -> Q:
    """A channel that is not set up fails with every repeat, and would bury the real failures."""
    recent = Q(state=State.FAILED, due_at__gte=now - RECENT)
    return recent & ~Q(problem=Problem.NOT_SET_UP)


def _traffic(
    centres: QuerySet[Centre], deliveries: QuerySet[Delivery], now: datetime
) -> list[Traffic]:
    in_use = Contact.objects.filter(centre__in=centres, centre__is_active=True, is_active=True)
    contacts = dict(in_use.order_by().values_list("channel").annotate(Count("id")))
    waiting = Q(state=State.QUEUED)
    sent = Q(state__in=[State.SENT, State.DELIVERED], sent_at__gte=now - RECENT)
    rows = (
        deliveries.filter(waiting | sent | _failed(now))
        .order_by()
        .values_list("channel")
        .annotate(
            waiting=Count("id", filter=waiting),
            waiting_since=Min("letter__posted_at", filter=waiting),
            sent=Count("id", filter=sent),
            failed=Count("id", filter=_failed(now)),
        )
    )
    figures = {row[0]: row[1:] for row in rows}
    return [
        Traffic(channel, is_set_up(channel), contacts.get(channel, 0), *figures.get(channel, ()))
        for channel in Channel
    ]


def _addressed(centres: QuerySet[Centre]) -> QuerySet[Centre]:
    """A service gets nothing unless it is on a list."""
    gets_mail = ~Q(kind=CentreKind.SERVICE) | Q(subscription__is_active=True)
    return centres.filter(gets_mail, is_active=True).prefetch_related("contacts")

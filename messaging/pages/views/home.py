from datetime import datetime
from typing import Any

from django.db.models import Count, Min, Q
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from alertplan.background import heartbeat
from alertplan.centres import permissions
from alertplan.centres.models import Channel, Person
from alertplan.centres.views.access import signed_in
from messaging import access
from messaging.delivery.models import Delivery, State
from messaging.delivery.problems import Problem
from messaging.filing.drafts import open_drafts
from messaging.inbound.models import WAITING
from messaging.models import Holding
from messaging.pages import listing
from messaging.pages.duties import duties_of, failing_lately
from messaging.pages.live import render_live

OTHERS_SHOWN = 10
MESSAGES_SHOWN = 6


@never_cache
@require_safe
def home(request: HttpRequest) -> HttpResponse:
    person, now = signed_in(request), timezone.now()
    if person.centre is None:
        to_review = access.arrivals(person).filter(WAITING).count()
        return render_live(request, "operator", _outbox(now) | {"to_review": to_review})
    return render_live(request, "home", _desk(person, now))


def _desk(person: Person, now: datetime) -> dict[str, Any]:
    still_open = access.incidents(person).filter(closed_at=None).order_by("is_exercise", "-id")
    holdings = Holding.objects.filter(centre=person.centre, ended_at=None)
    is_ours = Q(pk__in=holdings.values("incident"))
    others = list(still_open.exclude(is_ours)[: OTHERS_SHOWN + 1])
    incoming = (
        access.messages(person)
        .exclude(Q(sender=person.centre) | Q(relay_of__sender=person.centre))
        .select_related("incident", "sender", "relay_of__sender")
        .prefetch_related("plan_version")
    )
    may_file = permissions.may_file(person)
    return {
        "duties": duties_of(person, now=now),
        "held": listing.rows(still_open.filter(is_ours), person),
        "others": listing.rows(others[:OTHERS_SHOWN], person),
        "has_more": len(others) > OTHERS_SHOWN,
        "incoming": incoming.order_by("-id")[:MESSAGES_SHOWN],
        "drafts": open_drafts(person) if may_file else [],
        "may_file": may_file,
        "now": now,
    }


def _outbox(now: datetime) -> dict[str, Any]:
    """Figures only, since an operator reads no message."""
    queued = Delivery.objects.filter(state=State.QUEUED)
    failing = (
        failing_lately(now)
        .values_list("channel", "problem")
        .annotate(Count("pk"), Min("failing_since"))
        .order_by("channel", "problem")
    )
    return {
        "worker_is_alive": heartbeat.worker_is_alive(now),
        "queued": queued.aggregate(count=Count("pk"), since=Min("letter__posted_at")),
        "failures": [
            (Channel(channel), Problem(problem), count, since)
            for channel, problem, count, since in failing
        ],
    }

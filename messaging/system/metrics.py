"""/metrics, for Prometheus. All is read from the database, so every web server says the same."""

from collections import Counter
from collections.abc import Iterator, Mapping
from datetime import datetime

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db.models import Count
from django.http import Http404, HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, generate_latest
from prometheus_client.core import GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from alertplan.centres.permissions import command_line
from messaging.models import AWAITED, Incident, Recipient
from messaging.system.status import status_for
from rivers.plan_store import plan_ids


@login_not_required
@never_cache
@require_safe
def metrics(request: HttpRequest) -> HttpResponse:
    if not settings.METRICS_TOKEN:
        raise Http404
    given = request.headers.get("Authorization", "")
    if not constant_time_compare(given, f"Bearer {settings.METRICS_TOKEN}"):
        return HttpResponse(status=401, headers={"WWW-Authenticate": "Bearer"})
    return HttpResponse(generate_latest(_State(timezone.now())), CONTENT_TYPE_PLAIN_0_0_4)


class _State(Collector):
    def __init__(self, now: datetime) -> None:
        self.now = now

    def collect(self) -> Iterator[Metric]:
        status = status_for(command_line(), now=self.now)
        for name, meaning, value in (
            ("worker_alive", "A worker has swept in the last 30 s.", status.worker_is_alive),
            ("held", "This is a restored copy that sends nothing.", status.is_held),
            ("late_deliveries", "Due for over two minutes.", status.late_deliveries),
            ("late_repeats", "Due for over two minutes.", status.late_repeats),
            ("late_relays", "Owed for over two minutes.", status.late_relays),
            ("failed_forms", "PDFs that failed in the last day.", status.failed_forms),
        ):
            yield GaugeMetricFamily(f"alertplan_{name}", meaning, value=value)

        traffic = {t.channel.value: t for t in status.traffic}
        ages = {c: self.now - (t.waiting_since or self.now) for c, t in traffic.items()}
        for name, meaning, by_channel in (
            ("outbox_waiting", "Queued deliveries.", {c: t.waiting for c, t in traffic.items()}),
            (
                "outbox_oldest_seconds",
                "Age of the oldest.",
                {c: a.total_seconds() for c, a in ages.items()},
            ),
            ("sent_last_day", "Deliveries sent.", {c: t.sent for c, t in traffic.items()}),
            (
                "failed_last_day",
                "Deliveries that failed.",
                {c: t.failed for c, t in traffic.items()},
            ),
        ):
            yield _labelled(name, meaning, "channel", dict(by_channel))

        still_open = Incident.objects.filter(closed_at=None, is_exercise=False).order_by()
        overdue = Recipient.objects.filter(AWAITED, confirm_by__lte=self.now).order_by()
        none = dict.fromkeys(plan_ids(), 0)
        for name, meaning, plans in (
            ("open_incidents", "Without exercises.", still_open.values_list("plan_id")),
            ("overdue_confirmations", "Past their deadline.", overdue.values_list("centre__plan")),
        ):
            yield _labelled(name, meaning, "plan", none | dict(plans.annotate(Count("pk"))))
        unreached = none | Counter(centre.plan for centre in status.unreached)
        yield _labelled("unreachable_centres", "No working channel.", "plan", unreached)


def _labelled(name: str, meaning: str, label: str, values: Mapping[str, float]) -> Metric:
    family = GaugeMetricFamily(f"alertplan_{name}", meaning, labels=[label])
    for key, value in values.items():
        family.add_metric([key], value)
    return family

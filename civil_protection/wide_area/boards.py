"""What the two boards show. Their number of queries does not depend on the incidents."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any

from django.db.models import Count, Q, QuerySet
from django.utils.translation import gettext as _

from alertplan.maps.features import Feature, point
from civil_protection.wide_area import access, duplicates, packets, proposals, resources, situation
from civil_protection.wide_area.models import (
    IS_OPEN,
    UNACKNOWLEDGED,
    ControlCentre,
    HelpRequest,
    Incident,
    Post,
    Priority,
)
from messaging.delivery.models import Delivery, State

MOST_SHOWN = 300
FAILURE_SHOWN_FOR = timedelta(hours=1)


def of_control(control: ControlCentre, now: datetime) -> dict[str, Any]:
    districts = list(control.districts.all())
    standings, weather = situation.standings(districts), proposals.severe_weather(now)
    rows = [
        (each, standings[each.pk], proposals.grounds(each, standings[each.pk], weather))
        for each in districts
    ]
    own = control.incidents.filter(post=None)
    return _listing(own) | calling_control(control, now) | {"districts": rows}


def calling_control(control: ControlCentre, now: datetime) -> dict[str, Any]:
    """What waits for a dispatcher."""
    posts = Post.objects.filter(district__control=control).select_related("office__centre")
    asked = HelpRequest.objects.filter(post__in=posts.filter(state=Post.State.ACTIVE))
    faxes = packets.in_trouble().filter(post__district__control=control)
    undelivered = Delivery.objects.filter(
        letter__to__wide_area_office__control=control,
        letter__posted_at__gt=now - FAILURE_SHOWN_FOR,
        letter__topic="",  # packets and priority 1 have warnings of their own
        state__in=(State.FAILED, State.QUEUED),
    ).exclude(problem="")
    return {
        "alarms": _first(control.incidents.filter(UNACKNOWLEDGED)),
        "unplaced": _first(control.incidents.filter(IS_OPEN, municipality=None)),
        "totals": _totals(control.incidents.all()),
        "registered": posts.filter(state=Post.State.REGISTERED),
        "overdue": posts.filter(overview_due_at__lt=now),
        "requests": asked.filter(answered_at=None).select_related("post__office__centre"),
        "faxes": faxes.select_related("post__office__centre"),
        "undelivered": undelivered.select_related("letter__to").order_by("-id")[:10],
    }


def of_post(post: Post) -> dict[str, Any]:
    means = {
        "free": resources.free(resources.commanded_by(post.district.control_id, post)),
        "requests": post.requests.order_by("-id")[:5],
    }
    return _listing(post.incidents.all()) | calling_post(post) | means


def calling_post(post: Post) -> dict[str, Any]:
    own = post.incidents.all()
    return {"alarms": _first(own.filter(UNACKNOWLEDGED)), "totals": _totals(own)}


def features(incidents: Sequence[Incident]) -> list[Feature]:
    """Those without a position of their own are counted at their municipality."""
    pins, counted = [], Counter[Any]()
    for each in incidents:
        if each.lat is not None and each.lon is not None:
            shown = {"label": f"{each}, {each.where}", "url": each.get_absolute_url()}
            pins.append(
                point(lat=each.lat, lon=each.lon, mark=each.priority, state=each.tone, **shown)
            )
        elif each.municipality and each.municipality.lat is not None:
            counted[each.municipality] += 1
    for town, count in counted.items():
        label = _("%(name)s: %(count)d without a position") % {"name": town, "count": count}
        pins.append(point(lat=town.lat, lon=town.lon, mark="?", label=label, approximate=True))
    return pins


def _listing(own: QuerySet[Incident]) -> dict[str, Any]:
    shown, twins = _first(own.filter(IS_OPEN)), duplicates.earlier_twins(own)
    return {
        "rows": [(incident, twins.get(incident.number)) for incident in shown],
        "is_cut": len(shown) == MOST_SHOWN,
        "features": features(shown),
    }


def _first(incidents: QuerySet[Incident]) -> list[Incident]:
    """By priority, and within it those that still wait."""
    has_help = ~Q(status="waiting")
    ranked = incidents.annotate(has_help=has_help).order_by("priority", "has_help", "number")
    return list(access.in_full(ranked)[:MOST_SHOWN])


def _totals(incidents: QuerySet[Incident]) -> list[tuple[int, int]]:
    counts = dict(
        incidents.filter(IS_OPEN).order_by().values_list("priority").annotate(Count("pk"))
    )
    return [(priority, counts.get(priority, 0)) for priority in Priority.values]

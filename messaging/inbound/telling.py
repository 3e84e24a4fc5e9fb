"""Telling reviewers that something waits. A notice repeats no word of what came in."""

from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from alertplan.centres.models import Centre, CentreKind
from alertplan.reading.times import write_moment
from messaging import circulars, wording
from messaging.inbound.models import WAITING, Arrival

# The first arrival is told at once. Those that follow within the pause share the next notice.
PAUSE = timedelta(minutes=5)
PAUSE_FOR_STRANGERS = timedelta(hours=1)
LISTED = 10


def secretariats() -> QuerySet[Centre]:
    return Centre.objects.filter(kind=CentreKind.SECRETARIAT, is_active=True)


def tell_all_reviewers(*, now: datetime) -> None:
    untold = Arrival.objects.filter(is_untold=True).only("reviewer").select_related("reviewer")
    for reviewer in {arrival.reviewer for arrival in untold}:
        tell_reviewer(reviewer, now=now)


@transaction.atomic
def tell_reviewer(reviewer: Centre | None, *, now: datetime) -> None:
    theirs = Arrival.objects.filter(reviewer=reviewer)
    if theirs.filter(told_at__gt=now - (PAUSE if reviewer else PAUSE_FOR_STRANGERS)).exists():
        return
    news = list(theirs.filter(WAITING, is_untold=True).select_for_update(skip_locked=True))
    theirs.filter(pk__in=[arrival.pk for arrival in news]).update(is_untold=False, told_at=now)
    if not news:
        return
    for to in [reviewer] if reviewer else secretariats():
        with translation.override(to.language):
            circulars.tell(
                to,
                "review",
                _("Please read what has come in"),
                *(_lines(arrival) for arrival in news[:LISTED]),
                _("Waiting for review in all: %d") % theirs.filter(WAITING).count(),
                path=reverse("review"),
                now=now,
            )


def tell_of_dead_mailbox(problem: str, *, since: datetime, now: datetime) -> None:
    for to in secretariats():
        with translation.override(to.language):
            words = {"time": write_moment(since, to.zone), "why": problem}
            circulars.tell(
                to,
                "mailbox_failing",
                _("Replies and bounces cannot be read"),
                _("The mailbox has been failing since %(time)s: %(why)s") % words,
                _("Please tell the operator. Confirming by the link still works."),
                path=reverse("review"),
                now=now,
            )


def _lines(arrival: Arrival) -> list[str]:
    words = {"channel": arrival.get_channel_display(), "centre": arrival.origin}
    if arrival.origin:
        source = _("By %(channel)s from %(centre)s") % words
    else:
        source = _("By %(channel)s from an unknown sender") % words
    incident = arrival.message.incident if arrival.message else None
    return [
        source,
        wording.subject(incident.plan, incident, "") if incident else "",
        arrival.get_doubt_display(),
    ]

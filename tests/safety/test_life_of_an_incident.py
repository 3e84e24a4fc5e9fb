"""Whatever the centres do, in whatever order."""

from contextlib import suppress
from datetime import UTC, datetime

import pytest
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from hypothesis import HealthCheck, Phase, example, given, settings
from hypothesis import strategies as st

from messaging import access, deadlines, ending, relay, transfers
from messaging.models import Recipient
from tests.conftest import START
from tests.timeline import incident_of

FIRST_WARNINGS = {
    "rhine": ("R4", {"km": 500, "bank": "right"}),
    "elbe": ("L1", {"km": 920.6}),
    "danube": ("PIAC-DE", {"km": 2380}),
}
ACTS = {
    "warn": lambda desk, message, other: desk.warns(message, remarks="It spreads."),
    "inform": lambda desk, message, other: desk.informs(message, remarks="It thins."),
    "confirm": lambda desk, message, other: desk.confirms(message),
    "pass on": lambda desk, message, other: desk.clears(message, "moved_on"),
    "clear": lambda desk, message, other: desk.clears(message, "danger_over", reason="Sealed"),
    "retract": lambda desk, message, other: desk.clears(message, "sent_in_error", reason="Rain"),
    "close": lambda desk, message, other: desk.does(ending.close, message, reason="Over"),
    "stand down": lambda desk, message, other: desk.does(ending.stand_down, message),
    "offer": lambda desk, message, other: desk.does(transfers.offer, message, to=other.centre.code),
    "accept": lambda desk, message, other: desk.does(transfers.answer, message, accept=True),
    "withdraw": lambda desk, message, other: desk.does(transfers.withdraw, message),
}
# An act, who does it, with which message or centre, and the minutes that pass after it.
steps = st.tuples(
    st.sampled_from(list(ACTS)), st.integers(0, 3), st.integers(0, 3), st.sampled_from([0, 200])
)


@pytest.mark.parametrize("plan", FIRST_WARNINGS)
def test_an_incident_stays_sound(request, db, clock, plan):
    river = request.getfixturevalue(plan)
    code, place = FIRST_WARNINGS[plan]
    first = river[code].warns(**place)
    relay.catch_up(first.incident, now=START)
    told = Recipient.objects.order_by("pk").values_list("centre__code", flat=True)
    desks = [river[each] for each in dict.fromkeys([code, *told])]

    @settings(
        derandomize=True,
        database=None,
        deadline=None,
        max_examples=5,
        phases=[Phase.explicit, Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(st.lists(steps, min_size=6, max_size=10))
    @example([("confirm", 1, 0, 200), ("clear", 0, 0, 200), ("warn", 0, 0, 200)])
    @example([("offer", 0, 1, 0), ("withdraw", 0, 0, 0), ("offer", 0, 1, 0), ("accept", 1, 0, 200)])
    @example([("stand down", 1, 0, 200), ("close", -1, 0, 200)])
    @example([("retract", 0, 0, 200)])
    def live(story):
        clock.move_to(START)
        with transaction.atomic():
            for act, who, which, minutes in story:
                desk = desks[who % len(desks)]
                known = list(access.messages(desk.person))
                with suppress(ValidationError):
                    ACTS[act](desk, known[which % len(known)], desks[which % len(desks)])
                clock.advance(minutes=minutes)
                check(first)
            transaction.set_rollback(True)

    live()


def check(first):
    now = timezone.now()
    relay.catch_up(incident_of(first), now=now)
    incident = incident_of(first)
    assert incident.is_open == bool(incident.holders)

    settled = Recipient.objects.exclude(confirmed_at=None, excused_at=None)
    if incident.ending in ("danger_over", "sent_in_error"):
        settled |= Recipient.objects.filter(message__kind="warning")
    before = dict(settled.values_list("pk", "repeats"))
    for message in deadlines.due(now):
        deadlines.repeat_to_the_silent(message, now=now)
    assert dict(settled.values_list("pk", "repeats")) == before
    for recipient in Recipient.objects.all():
        if recipient.is_awaited:
            assert recipient.repeat_at > now


@pytest.mark.parametrize(
    "change", [datetime(2026, 3, 29, 1, tzinfo=UTC), datetime(2026, 10, 25, 1, tzinfo=UTC)], ids=str
)
def test_an_hour_is_an_hour_across_the_clock_change(rhine, clock, change):
    clock.move_to(change)
    clock.advance(minutes=-30)
    with timezone.override(rhine.R6.centre.zone):
        offset = timezone.localtime().utcoffset()
        rhine.R6.warns(km=800)
        rhine.settle()
        for _ in range(2):
            clock.advance(minutes=59)
            rhine.expect()
            clock.advance(minutes=2)
            rhine.expect(mail_to="R7", overdue_notice_to="R6")
        assert timezone.localtime().utcoffset() != offset

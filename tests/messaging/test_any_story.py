"""Whatever the centres do, in whatever order, an incident stays consistent."""

import random
from contextlib import suppress

import pytest
from django.core.exceptions import ValidationError
from django.http import Http404

from messaging import access, ending, journal, relay, transfers
from messaging.models import AWAITED, Recipient
from tests.timeline import incident_of

STARTS = {
    "rhine": ("R2", {"km": 200}, "R1 R2 R3 R4 R5 R6 R7"),
    "elbe": ("L1", {"km": 762, "km_system": "cz"}, "L1 E1 E2 H1 E3"),
    "danube": ("PIAC-AT", {"km": 1930}, "PIAC-DE PIAC-AT PIAC-SK PIAC-HU PIAC-HR PIAC-RS"),
}


def acts(desk, first, other):
    return [
        lambda: desk.warns(first),
        lambda: desk.informs(first, also_to=other),
        lambda: desk.sends("search", first),
        lambda: desk.sends("search_reply", first, source_found=False),
        lambda: desk.sends("search_end", first, source_found=False),
        lambda: desk.sends("reply", first, remarks="Nothing here."),
        *[lambda: desk.clears(first, "moved_on")] * 4,
        lambda: desk.clears(first, "danger_over"),
        lambda: desk.clears(first, "sent_in_error"),
        lambda: desk.does(ending.close, first),
        lambda: desk.does(ending.stand_down, first),
        lambda: desk.does(transfers.offer, first, to=other),
        lambda: desk.river[other].does(transfers.answer, first, accept=True),
    ]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("plan", STARTS)
def test_an_incident_is_open_just_while_a_centre_that_knows_of_it_holds_it(
    plan, seed, request, clock
):
    river, chance = request.getfixturevalue(plan), random.Random(seed)
    opener, place, codes = STARTS[plan]
    first = river[opener].sends(["warning", "search", "search_and_warning"][seed], **place)

    for _ in range(25):
        clock.advance(minutes=1)
        holders = [centre.code for centre in incident_of(first).holders]
        desk = river[chance.choice(holders * 4 + codes.split())]
        with suppress(ValidationError, Http404):
            chance.choice(acts(desk, first, chance.choice(codes.split())))()

        incident = incident_of(first)
        relay.catch_up(incident, now=first.sent_at)
        assert incident.is_open == bool(incident.holders)
        assert all(access.incident(river[c.code].person, incident.pk) for c in incident.holders)
        assert not Recipient.objects.filter(AWAITED, repeat_at=None).exists()
    assert all(journal.describe(entry) for entry in incident.journal.all())

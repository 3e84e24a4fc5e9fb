"""Two at once, on real threads and connections, give one consistent result."""

import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest
from django.core.exceptions import ValidationError
from django.db import connection
from django.utils import timezone

from messaging import deadlines, relay, tasks
from messaging.delivery import courier, leases
from messaging.delivery.models import Delivery
from messaging.models import Incident, Message
from tests.timeline import holders, incident_of

pytestmark = pytest.mark.django_db(transaction=True)


def at_once(*acts):
    """What each act returned, or the refusal that it met."""
    start = threading.Barrier(len(acts))

    def run(act):
        start.wait()
        try:
            return act()
        except ValidationError as refusal:
            return refusal
        finally:
            connection.close()

    with ThreadPoolExecutor(len(acts)) as pool:
        return list(pool.map(run, acts))


@pytest.mark.rule("EL10")
def test_first_reports_take_different_numbers(elbe):
    at_once(*[partial(elbe.E1.informs, km=50, km_system="de")] * 4)
    assert sorted(Incident.objects.values_list("number", flat=True)) == [1, 2, 3, 4]


def test_a_double_click_sends_once(rhine):
    sent = at_once(*[partial(rhine.R6.warns, km=700, key="click")] * 3)
    assert sent == [Message.objects.get()] * 3


def test_of_two_all_clears_one_is_refused(rhine):
    warning = rhine.R3.warns(km=424.5)
    rhine.R3.clears(warning, "moved_on")
    results = at_once(*(partial(d.clears, warning, "danger_over") for d in (rhine.R4, rhine.R5)))
    assert sorted(type(result).__name__ for result in results) == ["Message", "ValidationError"]
    assert incident_of(warning).journal.filter(event="closed").count() == 1


def test_two_partial_all_clears_leave_the_alarm_with_the_centre_below_both(rhine):
    warning = rhine.R3.warns(km=424.5)
    rhine.R3.clears(warning, "moved_on")
    at_once(*(partial(desk.clears, warning, "moved_on") for desk in (rhine.R4, rhine.R5)))
    assert holders(warning) == "R6"


def test_follow_ups_take_different_numbers(rhine):
    warning = rhine.R5.warns(km=600)
    sent = at_once(*(partial(d.warns, warning) for d in (rhine.R5, rhine.R6, rhine.R7)))
    assert sorted(message.follow_up for message in sent) == [1, 2, 3]


def test_several_workers_relay_send_and_repeat_once(elbe, clock):
    def catch_up():
        relay.catch_up(incident_of(warning), now=timezone.now())

    def deliver():
        while courier.deliver_next("email"):
            pass

    def repeat():
        deadlines.repeat_to_the_silent(Message.objects.get(pk=warning.pk), now=timezone.now())

    warning = elbe.L1.warns(km=920.6)
    at_once(*[catch_up] * 3)
    tasks.render()
    at_once(*[deliver] * 4)
    elbe.expect(mail_to="E1 IKSE MZP  E2 H1 E3 IKSE GMLZ")
    clock.advance(minutes=61)
    at_once(*[repeat] * 3)
    elbe.expect(mail_to="E1 E2 H1 E3", overdue_notice_to="L1 L1 E1")


def test_slow_work_keeps_its_lease(rhine, clock, monkeypatch, wait_until):
    monkeypatch.setattr(leases, "RENEW_SECONDS", 0.01)
    rhine.R6.warns(km=700)
    tasks.render()
    slow = courier.claim_next("email", now=timezone.now())
    with leases.kept(slow):
        clock.advance(seconds=25)
        renewed = Delivery.objects.filter(pk=slow.pk, leased_until__gt=slow.leased_until)
        wait_until(renewed.exists)
    clock.advance(seconds=25)
    rhine.expect(mail_to="S")

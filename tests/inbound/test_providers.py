"""Anymail's own views, given requests in the shape of Postmark's webhooks."""

import base64
import importlib

import pytest
from django.test import Client
from django.urls import clear_url_caches

import alertplan.urls
import messaging.inbound.urls
from messaging.delivery.models import Delivery
from messaging.inbound.models import Arrival

PROVIDERS_ID = "883953f4-6105-42a2-a16a-77a8eac79483"
R7 = "r7@rhine.example"


def remount():
    importlib.reload(messaging.inbound.urls)
    importlib.reload(alertplan.urls)
    clear_url_caches()


@pytest.fixture
def post(case, settings):
    def post(hook, body, secret=b"first:second"):
        client = Client(enforce_csrf_checks=True, raise_request_exception=False)
        headers = {"Authorization": f"Basic {base64.b64encode(secret).decode()}"}
        url = f"/anymail/postmark/{hook}/"
        return client.post(url, body, "application/json", headers=headers).status_code

    Delivery.objects.filter(pk=case.delivery().pk).update(provider_id=PROVIDERS_ID)
    settings.ANYMAIL = {"WEBHOOK_SECRET": "first:second"}
    remount()
    yield post
    settings.ANYMAIL = {}
    remount()


def event(record, **more):
    return {"RecordType": record, "MessageID": PROVIDERS_ID, "Email": R7} | more


BOUNCE = event("Bounce", Type="HardBounce", ID=1, Details="550 no such user")


def test_without_a_secret_there_are_no_webhooks(client, db):
    assert client.post("/anymail/postmark/tracking/").status_code == 404


def test_a_wrong_secret_changes_nothing(case, post):
    assert post("tracking", BOUNCE, secret=b"first:wrong") == 400
    assert case.delivery().state == "sent"


def test_events_may_come_twice_and_out_of_order(case, rhine, post):
    for body in (event("Open"), event("Click"), event("Bounce", Type="Transient")):
        assert post("tracking", body) == 200
    assert (case.delivery().state, case.is_confirmed()) == ("sent", False)
    post("tracking", event("Delivery"))
    assert case.delivery().state == "delivered"
    for body in (BOUNCE, BOUNCE, event("Delivery"), event("Bounce", Type="Transient")):
        assert post("tracking", body) == 200
    assert (case.delivery().state, case.delivery().detail) == ("failed", "550 no such user")
    rhine.expect(undelivered_notice_to="R6")


def test_an_event_that_overtakes_the_sending_is_asked_for_again(case, post):
    unknown = BOUNCE | {"MessageID": "not-yet-recorded"}
    assert post("tracking", unknown) == 200
    sending = case.delivery()
    sending.state, sending.leased_until = "queued", sending.due_at
    sending.save()
    assert post("tracking", unknown) == 500


def test_an_inbound_mail_is_taken_once_whether_parsed_or_raw(case, post):
    parsed = {
        "FromFull": {"Email": R7, "Name": "Středisko"},
        "Subject": "Re: Übung",
        "TextBody": f"{case.code} Děkujeme",
        "HtmlBody": f"<p>{case.code} Děkujeme</p>",
        "Headers": [{"Name": "Message-ID", "Value": "<1@centre.example>"}],
    }
    raw = f"From: {R7}\nSubject: Öl\nContent-Type: text/plain; charset=iso-8859-2\n\nKde je únik?"
    for body in (parsed, parsed, {"RawEmail": raw}, {"RawEmail": raw}):
        assert post("inbound", body) == 200
    assert case.is_confirmed()
    assert [(a.subject, a.text) for a in Arrival.objects.order_by("id")] == [
        ("Re: Übung", f"{case.code} Děkujeme"),
        ("Öl", "Kde je únik?"),
    ]

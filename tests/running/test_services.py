"""The test services themselves, where a fault would let other tests pass for the wrong reason."""

import smtplib

import pytest
from django.utils import timezone

from alertplan.background import heartbeat


def test_the_smtp_server_refuses_defers_and_comes_back(smtp_server):
    def send(*recipients):
        with smtplib.SMTP(smtp_server.host, smtp_server.port) as client:
            refused = client.sendmail("r4@rhine.example", recipients, "Subject: Oil\r\n\r\nkm 500")
        return {address: code for address, (code, _) in refused.items()}

    smtp_server.refuse("r6@rhine.example")
    smtp_server.defer("r7@rhine.example")
    assert send("r5@rhine.example", "r6@rhine.example", "r7@rhine.example") == {
        "r6@rhine.example": 550,
        "r7@rhine.example": 451,
    }
    smtp_server.stop()
    with pytest.raises(ConnectionRefusedError):
        send("r7@rhine.example")
    smtp_server.accept()
    smtp_server.start()
    send("r7@rhine.example")

    first, second = smtp_server.messages
    assert (first.recipients, second.recipients) == (["r5@rhine.example"], ["r7@rhine.example"])
    assert (first.mail["Subject"], first.text.strip()) == ("Oil", "km 500")


@pytest.fixture
def beat_at(db):
    now = timezone.now()
    heartbeat.beat(now)
    return now


def test_a_browser_test_stays_inside_its_transaction(beat_at, page):
    page.set_content("<h1>Rhine</h1>")
    assert page.inner_text("h1") == "Rhine"
    assert heartbeat.last_beat_at() == beat_at


def test_the_browser_sees_what_the_test_writes(page, live_server):
    assert page.goto(f"{live_server.url}/healthz").status == 503
    heartbeat.beat(timezone.now())
    assert page.reload().status == 200

import pytest
from django.test import Client

from alertplan.centres.contacts import add_contact
from alertplan.centres.permissions import command_line
from messaging.delivery.models import Delivery
from messaging.models import Document
from tests.channels.wires import connect, pages


@pytest.fixture
def repeat(rhine, clock, settings):
    """The address of each channel's page, once a warning has been repeated."""
    settings.DEMO, settings.ROOT_URLCONF, settings.TWILIO = True, "tests.demo.urls", {}
    connect(rhine, "R7", "fax sms mms")
    add_contact(rhine.R7.centre, channel="webhook", address="https://r7.example", by=command_line())
    rhine.R6.warns(km=700, place="Bonn")
    clock.advance(minutes=61)
    rhine.settle()
    repeated = Delivery.objects.filter(letter__purpose="repeat")
    return {delivery.channel: f"/demo/sent/{delivery.uuid}/" for delivery in repeated}


def test_the_demo_shows_each_channel_and_a_key_press_confirms(rhine, repeat, twilio):
    visitor = Client()
    for channel in ("sms", "mms", "voice", "webhook"):
        assert "Bonn" in visitor.get(repeat[channel]).text
    sheets = pages(visitor.get(f"{repeat['fax']}fax.tiff").content)
    assert visitor.get(repeat["fax"]).text.count('loading="lazy"') == len(sheets)
    assert visitor.get(f"{repeat['fax']}fax/1.png").content.startswith(b"\x89PNG")

    reply = visitor.post(f"{repeat['sms']}reply/", {"text": "ok"}, follow=True)
    assert "NOT confirmed" in reply.text
    visitor.post(f"{repeat['voice']}key/", {"key": "7"})
    assert rhine.R7.centre.receipts.get().confirmed_at is None
    visitor.post(f"{repeat['voice']}key/", {"key": "1"})
    assert rhine.R7.centre.receipts.get().confirmed_at is not None
    assert twilio.requests == []


def test_a_sample_fax_shows_the_form_although_no_worker_has_rendered_it(repeat):
    as_sent = Client().get(f"{repeat['fax']}fax/2.png").content
    Document.objects.update(state=Document.State.PENDING, pdf=b"")
    assert Client().get(f"{repeat['fax']}fax/2.png").content == as_sent

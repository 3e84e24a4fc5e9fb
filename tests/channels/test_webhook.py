import pytest
from django.core.exceptions import ValidationError

from alertplan.centres.contacts import add_contact
from alertplan.centres.permissions import command_line
from alertplan.centres.webhooks import read_webhook_address
from messaging import tasks
from tests.channels.wires import states
from tests.stand_ins.receiver import Receiver


@pytest.fixture
def receiver(rhine, settings):
    with Receiver() as server:
        settings.WEBHOOK_ORIGINS = [server.url]
        address = f"{server.url}/private"
        contact = add_contact(
            rhine.R7.centre, channel="webhook", address=address, by=command_line()
        )
        server.secret = contact.secret
        yield server


def test_a_webhook_is_signed_waits_for_no_pdf_and_confirms_nothing(rhine, receiver):
    warning = rhine.R6.warns(km=700, place="Köln")
    rhine.R6.warns(km=700, exercise=True)
    tasks.deliver("webhook")
    real, exercise = receiver.events
    assert (real["type"], real["data"]["report"]["place"]) == ("alertplan.message", "Köln")
    assert (exercise["type"], exercise["data"]["exercise"]) == ("exercise.message", True)
    assert states(rhine.R7, warning, "webhook") == ["delivered"]
    assert rhine.R7.receipt_of(warning).confirmed_at is None


def test_a_retry_keeps_its_id_and_heeds_retry_after(rhine, receiver, clock):
    receiver.fail_next(503, headers={"Retry-After": "30"})
    rhine.R6.warns(km=700)
    for seconds, requests in [(0, 1), (29, 1), (1, 2)]:
        clock.advance(seconds=seconds)
        tasks.deliver("webhook")
        assert len(receiver.requests) == requests
    assert len({request.headers["webhook-id"] for request in receiver.requests}) == 1
    assert len(receiver.events) == 1


def test_a_redirect_is_not_followed_and_the_sender_never_sees_the_address(rhine, receiver):
    receiver.fail_next(307, headers={"Location": f"{receiver.url}/elsewhere"})
    warning = rhine.R6.warns(km=700)
    rhine.expect(mail_to="R7 S", call_to="R7", undelivered_notice_to="R6")
    assert len(receiver.requests) == 1
    assert states(rhine.R7, warning, "webhook") == ["failed redirected"]
    assert "private" not in rhine.R6.mails[-1].text


def test_a_server_that_is_no_longer_allowed_gets_nothing(rhine, receiver, settings):
    settings.WEBHOOK_ORIGINS = ["https://other.example"]
    warning = rhine.R6.warns(km=700)
    tasks.deliver("webhook")
    assert (states(rhine.R7, warning, "webhook"), receiver.requests) == (["failed not_allowed"], [])


def test_a_webhook_alone_is_not_enough_to_reach_a_centre(rhine, receiver):
    rhine.R7.centre.contacts.filter(channel="email").update(is_active=False)
    rhine.R6.warns(km=700)
    rhine.expect(mail_to="S", call_to="R7")


def test_only_those_who_manage_a_centre_see_its_secret(rhine, receiver):
    assert receiver.secret in rhine.S.browser.get("/contacts/of/rhine/R7/").text
    assert receiver.secret not in rhine.R7.browser.get("/contacts/of/rhine/R7/").text


@pytest.mark.parametrize(
    "address",
    [
        "http://centre.example/",
        "https://centre.example:8443/",
        "https://centre.example.other.example/",
        "https://centre.example@other.example/",
        "https://centre.example\\@other.example/",
        "https://centre.example/a b",
        "centre.example",
    ],
)
def test_an_address_must_be_on_a_server_that_the_operator_allows(settings, address):
    settings.WEBHOOK_ORIGINS = ["https://centre.example/"]
    assert read_webhook_address(" https://Centre.example:443/a?b=c ").endswith("/a?b=c")
    with pytest.raises(ValidationError):
        read_webhook_address(address)

import base64

import pytest

from messaging.delivery.models import Delivery
from tests.channels.wires import connect, gateway_address, states
from tests.stand_ins.postmark import TOKEN, Postmark


@pytest.fixture
def postmark(rhine, settings):
    with Postmark() as provider:
        settings.EMAIL_BACKEND = "anymail.backends.postmark.EmailBackend"
        settings.ANYMAIL = {"POSTMARK_SERVER_TOKEN": TOKEN, "POSTMARK_API_URL": provider.url}
        yield provider


def test_a_provider_gets_the_mail_with_its_pdf_and_its_id_is_kept(rhine, postmark):
    warning = rhine.R6.warns(km=700)
    rhine.settle()
    (mail,) = (mail for mail in postmark.mails if mail["To"] == "r7@rhine.example")
    assert rhine.R7.receipt_of(warning).link in mail["TextBody"]
    assert base64.b64decode(mail["Attachments"][0]["Content"]).startswith(b"%PDF")
    assert Delivery.objects.get(address=mail["To"]).provider_id == mail["MessageID"]


def test_an_address_that_the_provider_refuses_moves_on_to_the_fax_gateway(rhine, postmark, gateway):
    connect(rhine, "R7", "fax")
    postmark.inactive.add("r7@rhine.example")
    warning = rhine.R6.warns(km=700)
    rhine.settle()
    assert states(rhine.R7, warning, "email") == ["failed bad_address"]
    assert gateway_address(rhine.R7) in [mail["To"] for mail in postmark.mails]


def test_a_provider_that_is_busy_or_refuses_our_key_is_tried_again(rhine, postmark, clock):
    warning = rhine.R6.warns(km=700)
    for status, state in [(429, "deferred"), (503, "deferred"), (401, "sign_in_refused")]:
        for _ in ("R7", "S"):
            postmark.fail_next(status, {"ErrorCode": 10, "Message": "Not now"})
        rhine.settle()
        assert states(rhine.R7, warning, "email") == [f"queued {state}"]
        clock.advance(seconds=15)
    rhine.settle()
    assert states(rhine.R7, warning, "email") == ["sent"]

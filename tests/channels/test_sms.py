import re
from math import ceil
from urllib.parse import urlsplit

import pytest
from django.test import Client
from hypothesis import given
from hypothesis import settings as examples
from hypothesis import strategies as st

from messaging import tasks
from messaging.delivery.channels import twilio_api
from messaging.delivery.short_text import BASIC, DOUBLE, for_sms
from messaging.inbound.models import Arrival
from messaging.models import Document
from tests.channels.wires import connect, states
from tests.stand_ins.twilio import call_back, error

LINK = "https://alerts.commission.example/c/0123456789abcdefghij-_/"
DIESEL = [{"name": "Diesel", "amount": 12, "unit": "m3"}]


def segments(text):
    if set(text) <= BASIC | DOUBLE:
        return ceil(sum(1 + (character in DOUBLE) for character in text) / 153)
    return ceil(len(text.encode("utf-16-le")) / 2 / 67)


@pytest.fixture
def warning(danube):
    connect(danube, "PIAC-AT", "sms")
    return danube.PIAC_DE.warns(km=2380, place="Regensburg", substances=DIESEL)


@pytest.fixture
def sms(danube, warning, twilio):
    danube.settle()
    return twilio.texts[0]


@examples(derandomize=True, max_examples=60, deadline=None)
@given(st.lists(st.text(max_size=40).flatmap(lambda t: st.sampled_from([t, t * 9])), max_size=9))
def test_any_text_fits_two_segments_with_its_link_whole(lines):
    text = for_sms("\n".join(lines), ["Підтвердіть: відповідь CDF347 або", LINK])
    assert segments(text) <= 2
    assert text.endswith(f"\n{LINK}")


def test_accents_are_kept_where_all_fits_and_dropped_before_any_fact_is():
    assert for_sms("Varování\nKde: Děčín", [LINK]).startswith("Varování\nKde: Děčín")
    long = "Varování od L1\nKde: Děčín, Labe km 740\nCo: kyanid sodný\nKolik: 40 μg/l, 3 m³"
    assert "Decin, Labe km 740\nCo: kyanid sodny\nKolik: 40 ug/l, 3 m3" in for_sms(long, [LINK])


def test_a_long_place_never_pushes_out_the_substance_and_no_number_is_cut():
    text = for_sms(f"Where: {'far away ' * 50}\nWhat: Cyanide", [LINK])
    assert "...\nWhat: Cyanide" in text
    for padding in range(12):
        text = for_sms("x" * padding + "Diesel: 12 500 kg; " * 30, [LINK])
        assert re.search(r"(Diesel:|kg;|kg; D\w*)\.\.\.\n", text)


def test_an_sms_has_the_essentials_the_code_and_a_link_that_works(danube, warning, sms):
    receipt = danube.PIAC_AT.receipt_of(warning)
    assert sms["Body"].startswith("Warning from PIAC Germany\n")
    for fact in ("Regensburg", "2380", "Diesel", "12 m3", receipt.code):
        assert fact in sms["Body"]
    assert sms["Body"].endswith(receipt.link)
    assert segments(sms["Body"]) <= 2
    assert sms["ValidityPeriod"] == "600"
    assert Client().get(urlsplit(receipt.link).path).status_code == 200


def test_an_sms_waits_neither_for_the_pdf_nor_for_the_mail(danube, warning, twilio):
    tasks.deliver("sms")
    assert len(twilio.texts) == 1
    assert Document.objects.get().state == "pending"
    assert danube.smtp.messages == []


def test_callbacks_may_come_twice_and_out_of_order(danube, warning, sms):
    assert states(danube.PIAC_AT, warning, "sms") == ["sent"]
    for status in ("delivered", "sent", "delivered", "queued"):
        sms.becomes(status)
    assert states(danube.PIAC_AT, warning, "sms") == ["delivered"]
    assert sum(line.startswith("Delivered") for line in danube.PIAC_DE.journal(warning)) == 1
    assert danube.PIAC_AT.receipt_of(warning).confirmed_at is None


def test_a_late_failure_of_one_attempt_does_not_end_the_next(danube, warning, sms, twilio, clock):
    sms.becomes("undelivered", 30003)
    assert states(danube.PIAC_AT, warning, "sms") == ["queued phone_off"]
    clock.advance(seconds=119)
    danube.expect()
    clock.advance(seconds=1)
    danube.expect(sms_to="PIAC-AT")
    sms.becomes("undelivered", 30003)
    assert states(danube.PIAC_AT, warning, "sms") == ["sent"]


def test_a_failure_whose_callback_was_lost_is_found_by_asking(danube, warning, sms, clock):
    sms.status, sms.error_code = "undelivered", 30006
    clock.advance(minutes=2)
    danube.expect(call_to="PIAC-AT", undelivered_notice_to="PIAC-DE")
    assert states(danube.PIAC_AT, warning, "sms") == ["failed bad_address"]


def test_a_carrier_that_gives_no_receipts_is_no_failure(danube, warning, sms, clock, twilio):
    sms.status = "sent"
    clock.advance(minutes=50)
    danube.expect()
    asked = len(twilio.requests)
    clock.advance(minutes=50)
    danube.expect()
    assert (states(danube.PIAC_AT, warning, "sms"), len(twilio.requests)) == (["sent"], asked)


@pytest.mark.parametrize(
    ("refusal", "state"),
    [
        (error(429, 20429), "queued deferred"),
        ((503, "<html>"), "queued deferred"),
        (error(401, 20003), "queued sign_in_refused"),
        (error(400, 21610), "failed bad_address"),
        (error(400, 21408), "failed refused"),
    ],
)
def test_twilios_refusals_are_told_apart(danube, warning, twilio, refusal, state):
    twilio.fail_next(*refusal)
    tasks.deliver("sms")
    assert states(danube.PIAC_AT, warning, "sms") == [state]


def test_a_twilio_that_hangs_is_tried_again(danube, warning, twilio, monkeypatch):
    monkeypatch.setattr(twilio_api, "TIMEOUT_SECONDS", 0.05)
    twilio.stall()
    tasks.deliver("sms")
    assert states(danube.PIAC_AT, warning, "sms") == ["queued unreachable"]


def test_a_callback_counts_only_with_twilios_signature(danube, warning, sms, settings):
    url, news = sms["StatusCallback"], {"MessageStatus": "delivered"}
    assert call_back(url, token="another", **news).status_code == 403
    assert Client().post(urlsplit(url).path, news).status_code == 403
    settings.TWILIO = {}
    assert call_back(url, token="", **news).status_code == 404
    assert states(danube.PIAC_AT, warning, "sms") == ["sent"]


def test_a_reply_with_the_code_confirms_once(danube, warning, sms, twilio):
    code = danube.PIAC_AT.receipt_of(warning).code
    for reply in (f"Ok, {code.lower()}.", code, code.translate(str.maketrans("CHKMP", "СНКМР"))):
        assert "You have confirmed" in twilio.receives(reply, sender=sms["To"])
    danube.expect(confirmation_to="PIAC-DE")
    assert [c.via for c in danube.PIAC_AT.receipt_of(warning).confirmations.all()] == ["sms"]


def test_any_other_reply_confirms_nothing_and_waits_for_review(danube, warning, sms, twilio):
    code, number = danube.PIAC_AT.receipt_of(warning).code, sms["To"]
    replies = ["OK", "I'm driving", f"Liked “{sms['Body']}”", f"{code}?", f"{code} not understood"]
    answers = [twilio.receives(reply, sender=number, sid=reply) for reply in replies * 2]
    assert "NOT confirmed" in answers[0]
    assert set(answers[1:]) == {None}
    assert twilio.receives(code, sender=danube.PIAC_HU.centre.number_to_ring) is None
    assert twilio.receives("\0", sender="+447700900999") is None

    assert danube.PIAC_AT.receipt_of(warning).confirmed_at is None
    doubts = " ".join(arrival.doubt for arrival in Arrival.objects.order_by("id"))
    assert doubts == "no_code no_code unclear unclear unclear other_address unrelated"
    danube.expect(review_notice_to="PIAC-DE ICPDR")
    assert "not understood" in danube.PIAC_DE.browser.get("/review/").text

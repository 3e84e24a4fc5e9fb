from django.urls import reverse

from tests.channels.wires import connect
from tests.stand_ins.twilio import spoken


def page_of(desk, channel):
    return reverse("test_contact", args=[desk.centre.contacts.get(channel=channel).pk])


def test_an_officer_tests_each_contact_and_sees_the_result(rhine, twilio, gateway):
    connect(rhine, "R7", "fax sms mms")
    browser = rhine.R7.browser
    for channel in ("email", "fax", "sms", "mms", "voice"):
        assert page_of(rhine.R7, channel) in browser.get("/contacts/", follow=True).text
        assert "Queued." in browser.post(page_of(rhine.R7, channel), follow=True).text
    rhine.expect(mail_to="R7", fax_to="R7", sms_to="R7", mms_to="R7", call_to="R7")
    assert all(text["Body"].startswith("TEST: this is no alarm") for text in twilio.texts)
    assert "no alarm" in spoken(twilio.calls[0]["Twiml"])

    assert "Answer the call and press 1." in browser.get(page_of(rhine.R7, "voice")).text
    twilio.calls[0].press("1")
    assert "Someone answered" in browser.get(page_of(rhine.R7, "voice")).text


def test_a_test_that_fails_says_why_and_troubles_nobody_else(rhine, clock):
    rhine.smtp.defer()
    rhine.R7.browser.post(page_of(rhine.R7, "email"))
    rhine.expect()
    rhine.smtp.accept()
    clock.advance(minutes=5)
    rhine.expect()
    page = rhine.R7.browser.get(page_of(rhine.R7, "email")).text
    assert "Failed." in page
    assert "451 4.3.0" in page


def test_tests_are_limited_and_for_ones_own_centre(rhine):
    address, browser = page_of(rhine.R7, "email"), rhine.R7.browser
    assert rhine.R6.browser.post(address).status_code == 403
    assert rhine.R6.browser.get(address).status_code == 403
    for _ in range(6):
        browser.post(address)
    assert "at most 6 tests an hour" in browser.post(address, follow=True).text
    rhine.expect(mail_to="R7 " * 6)

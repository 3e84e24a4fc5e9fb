"""Which channels each plan uses for a first message, a repeat and an exercise."""

import pytest

from tests.channels.wires import connect, faxes, states
from tests.stand_ins.twilio import spoken


@pytest.mark.rule("RH6")
def test_on_the_rhine_a_repeat_goes_every_way_that_the_centre_has(rhine, clock, gateway):
    connect(rhine, "R7", "fax sms mms")
    warning = rhine.R6.warns(km=700)
    rhine.expect(mail_to="R7 S")

    clock.advance(minutes=61)
    rhine.expect(
        mail_to="R7", fax_to="R7", sms_to="R7", mms_to="R7", call_to="R7", overdue_notice_to="R6"
    )
    rhine.R7.confirms(warning)
    rhine.settle()
    clock.advance(hours=2)
    rhine.expect()


@pytest.mark.rule("EL8")
def test_on_the_elbe_a_repeat_adds_fax_and_telephone(elbe, clock, gateway):
    connect(elbe, "E3", "fax sms")
    warning = elbe.H1.warns(km=450, bank="right")
    elbe.expect(mail_to="E2 E3 IKSE GMLZ")
    elbe.E2.confirms(warning)
    elbe.expect(confirmation_to="H1")
    clock.advance(minutes=61)
    elbe.expect(mail_to="E3", fax_to="E3", call_to="E3", overdue_notice_to="H1")


@pytest.mark.rule("EL14")
def test_an_elbe_exercise_and_its_confirmation_go_by_mail_and_fax(elbe, gateway):
    connect(elbe, "E3 H1", "fax sms")
    exercise = elbe.H1.warns(km=450, bank="right", exercise=True)
    elbe.expect(mail_to="E2 E3 IKSE GMLZ", fax_to="E3")
    elbe.E3.confirms(exercise)
    elbe.expect(confirmation_to="H1", fax_to="H1")
    assert list(faxes(elbe.H1)[0]) == ["fax.tif"]


@pytest.mark.rule("DA15")
def test_on_the_danube_an_sms_goes_with_the_first_mail(danube, twilio):
    connect(danube, "PIAC-AT", "fax sms")
    danube.PIAC_DE.warns(km=2380)
    danube.expect(mail_to="PIAC-AT ICPDR", sms_to="PIAC-AT")
    danube.PIAC_DE.warns(km=2380, exercise=True)
    danube.expect(mail_to="PIAC-AT ICPDR", sms_to="PIAC-AT")
    assert [text["Body"].startswith("TEST") for text in twilio.texts] == [False, True]


def test_a_permanent_failure_walks_down_the_centres_channels_at_once(rhine, twilio, gateway):
    connect(rhine, "R7", "fax sms")
    rhine.smtp.refuse("r7@rhine.example")
    rhine.smtp.refuse(f"{rhine.R7.centre.address_on('fax')[1:]}@fax.example")
    rhine.R6.warns(km=700)
    rhine.expect(mail_to="S", sms_to="R7", undelivered_notice_to="R6 R6")
    twilio.texts[0].becomes("undelivered", 30005)
    rhine.expect(call_to="R7", undelivered_notice_to="R6")
    assert "Please ring:\r\n- R7 Lelystad: +44 20 7946 0" in rhine.R6.mails[-1].text


def test_a_sender_whose_own_mail_fails_hears_whom_to_ring(rhine, twilio):
    rhine.smtp.refuse()
    rhine.R6.warns(km=700)
    rhine.expect(call_to="R7 R6")
    assert "R7 Lelystad: +44 20 7946 0" in spoken(twilio.calls[-1]["Twiml"])


def test_an_exercise_rings_no_telephone_when_its_mail_fails(rhine):
    rhine.smtp.refuse("r7@rhine.example")
    rhine.R6.warns(km=700, exercise=True)
    rhine.expect(mail_to="S", undelivered_notice_to="R6")


def test_channels_that_are_not_set_up_say_so_and_never_count_as_sent(rhine, clock, settings):
    settings.TWILIO = {}
    connect(rhine, "R7", "fax sms mms")
    warning = rhine.R6.warns(km=700)
    rhine.settle()
    clock.advance(minutes=61)
    rhine.expect(mail_to="R7", overdue_notice_to="R6")
    for channel in ("fax", "sms", "mms", "voice"):
        assert states(rhine.R7, warning, channel) == ["failed not_set_up"]

"""The main job: a warning goes out, and repeats until a person confirms."""

import pytest

from tests.timeline import holders, incident_of


@pytest.mark.rule("RH2", "RH6")
def test_an_unconfirmed_warning_is_repeated_every_hour(rhine, clock):
    warning = rhine.R4.warns(km=500, bank="right")
    rhine.expect(mail_to="R5 R6 R7 S")
    rhine.R5.confirms(warning)
    rhine.R6.confirms(warning)

    clock.advance(minutes=59)
    rhine.expect()
    clock.advance(minutes=2)
    rhine.expect(mail_to="R7", overdue_notice_to="R4")
    assert "R7 Lelystad: +44 20 7946 0106" in rhine.R4.mails[-1].text
    clock.advance(minutes=61)
    rhine.expect(mail_to="R7", overdue_notice_to="R4")

    rhine.R7.confirms(warning)
    clock.advance(hours=5)
    rhine.expect()
    assert rhine.R7.receipt_of(warning).repeats == 2


@pytest.mark.rule("RH6")
def test_an_information_on_the_rhine_needs_no_confirmation(rhine, clock):
    rhine.R4.informs(km=500, bank="right")
    rhine.expect(mail_to="R5 R6 R7 S")
    clock.advance(hours=5)
    rhine.expect()


def test_a_long_outage_ends_in_one_repeat(rhine, clock):
    rhine.R6.warns(km=700)
    rhine.expect(mail_to="R7 S")
    clock.advance(hours=9)
    rhine.expect(mail_to="R7", overdue_notice_to="R6")
    clock.advance(minutes=59)
    rhine.expect()


def test_repeats_do_not_pile_up_behind_a_dead_mail_server(rhine, clock):
    rhine.R6.warns(km=700)
    rhine.expect(mail_to="R7 S")
    rhine.smtp.stop()
    for _ in range(5):
        clock.advance(minutes=61)
        rhine.expect()
    rhine.smtp.start()
    clock.advance(minutes=1)
    rhine.expect(mail_to="R7", overdue_notice_to="R6")


@pytest.mark.rule("EL3", "EL6", "EL8")
def test_a_czech_warning_is_relayed_through_dresden(elbe, clock):
    warning = elbe.L1.warns(km=920.6, place="Kolín", substances=[{"name": "Cyanide"}])
    elbe.expect(mail_to="E1 IKSE MZP  E2 H1 E3 IKSE GMLZ")
    relay = warning.relayed_as.get()
    assert (relay.sender.code, relay.report, holders(warning)) == ("E1", warning.report, "L1")
    assert any("E1 Dresden relayed automatically" in line for line in elbe.L1.journal(warning))

    for desk in (elbe.E1, elbe.E2, elbe.H1):
        desk.confirms(warning)
    elbe.expect(confirmation_to="L1 E1 E1")
    clock.advance(minutes=61)
    elbe.expect(mail_to="E3", overdue_notice_to="E1 L1")


@pytest.mark.rule("DA4", "DA6", "DA7")
def test_on_the_danube_the_deadline_is_three_hours(danube, clock):
    warning = danube.PIAC_RO.warns(river="Someş", place="Baia Mare")
    danube.expect(mail_to="PIAC-HU ICPDR")
    clock.advance(hours=2, minutes=59)
    danube.expect()
    clock.advance(minutes=2)
    danube.expect(mail_to="PIAC-HU", overdue_notice_to="PIAC-RO")
    clock.advance(hours=3)
    danube.expect(mail_to="PIAC-HU", overdue_notice_to="PIAC-RO")

    danube.PIAC_HU.confirms(warning)
    danube.expect(confirmation_to="PIAC-RO")
    clock.advance(hours=7)
    danube.expect()


@pytest.mark.rule("RH9")
def test_a_full_all_clear_closes_the_incident_and_stops_its_repeats(rhine, clock):
    warning = rhine.R5.warns(km=600)
    rhine.expect(mail_to="R6 R7 S")
    rhine.R6.confirms(warning)

    rhine.R5.clears(warning, "danger_over", reason="The leak is sealed.")
    rhine.expect(mail_to="R6 R7 S")
    clock.advance(days=3)
    rhine.expect()
    assert not incident_of(warning).is_open
    never = "The repeats have stopped, and R7 Lelystad never confirmed: warning."
    assert never in rhine.R5.journal(warning)

"""Who holds the alarm, and how an incident ends."""

import pytest
from django.core.exceptions import ValidationError

from messaging import ending, transfers
from tests.timeline import addressed, holders, incident_of


def refused(words):
    return pytest.raises(ValidationError, match=words)


@pytest.mark.rule("RH9")
def test_partial_all_clears_hand_the_alarm_down_the_rhine(rhine):
    warning = rhine.R4.warns(km=500, bank="right")
    rhine.expect(mail_to="R5 R6 R7 S")
    assert holders(warning) == "R4"

    rhine.R4.clears(warning, "moved_on", from_km=500, to_km=544)
    rhine.expect(mail_to="R5 R6 R7 S")
    assert holders(warning) == "R5"
    rhine.R5.clears(warning, "moved_on", from_km=544, to_km=642)
    rhine.expect(mail_to="R4 R6 R7 S")
    assert holders(warning) == "R6"

    rhine.R6.clears(warning, "moved_on")
    rhine.expect(mail_to="R4 R5 R7 S")
    assert (holders(warning), incident_of(warning).ending) == ("", "moved_on")


def test_a_warning_is_still_repeated_after_the_wave_has_moved_on(rhine, clock):
    warning = rhine.R6.warns(km=800)
    rhine.R6.clears(warning, "moved_on")
    rhine.settle()
    assert not incident_of(warning).is_open
    clock.advance(minutes=61)
    rhine.expect(mail_to="R7", overdue_notice_to="R6")


@pytest.mark.rule("RH9", "RH10")
def test_both_banks_take_over_and_one_clears_for_both_once_they_agree(rhine):
    warning = rhine.R3.warns(km=424.5, bank="right")
    rhine.R3.clears(warning, "moved_on", to_km=437)
    assert holders(warning) == "R4 R5"

    rhine.R5.clears(warning, "moved_on", to_km=642.23, agreed_with="R4, by telephone")
    assert holders(warning) == "R6"
    assert "R5 Koblenz agreed its all-clear with R4, by telephone." in rhine.R6.journal(warning)


@pytest.mark.rule("RH10")
def test_without_agreement_each_bank_clears_its_own_stretch(rhine, clock):
    warning = rhine.R3.warns(km=424.5, bank="right")
    rhine.R3.clears(warning, "moved_on")
    clock.advance(hours=30)
    rhine.R5.clears(warning, "moved_on")
    assert holders(warning) == "R4 R6"
    rhine.R4.clears(warning, "moved_on")
    assert holders(warning) == "R6"


def test_a_centre_that_cleared_only_part_of_its_stretch_gets_the_alarm_again(rhine):
    warning = rhine.R5.warns(km=360, bank="left")
    rhine.R5.clears(warning, "moved_on", to_km=400)
    assert holders(warning) == "R3"
    rhine.R3.clears(warning, "moved_on")
    assert holders(warning) == "R4 R5"


def test_nobody_clears_another_centres_stretch(rhine):
    warning = rhine.R5.warns(km=600)
    with refused("would also clear the stretch of R6"):
        rhine.R5.clears(warning, "moved_on", to_km=1000)
    with refused("Only a centre that holds the alarm.*Ask R5 Koblenz"):
        rhine.R6.clears(warning, "danger_over")
    assert holders(warning) == "R5"


def test_a_full_all_clear_leaves_a_centre_with_a_warning_of_its_own(rhine, clock):
    first = rhine.R5.warns(km=600)
    rhine.R6.warns(first, km=700)
    rhine.R5.clears(first, "danger_over")
    rhine.settle()
    assert holders(first) == "R6"
    clock.advance(minutes=61)
    rhine.expect(mail_to="R7", overdue_notice_to="R6")


def test_a_full_all_clear_releases_whoever_was_only_handed_the_alarm(rhine, clock):
    warning = rhine.R3.warns(km=424.5, bank="right")
    rhine.R3.clears(warning, "moved_on")
    rhine.R4.clears(warning, "danger_over")
    rhine.settle()
    assert incident_of(warning).ending == "danger_over"
    clock.advance(days=2)
    rhine.expect()


def test_a_warning_sent_in_error_is_withdrawn_by_an_all_clear_that_says_so(rhine, clock):
    warning = rhine.R6.warns(km=700)
    rhine.settle()
    rhine.R6.clears(warning, "sent_in_error", reason="It was rain water.")
    rhine.expect(mail_to="R7 S")
    assert "irrtümlich" in rhine.R7.mails[-1].text
    assert incident_of(warning).ending == "sent_in_error"
    clock.advance(hours=2)
    rhine.expect()


def test_one_centres_error_does_not_end_anothers_alarm(rhine):
    warning = rhine.R4.warns(km=500)
    rhine.R4.clears(warning, "moved_on")
    with refused("sent nothing that you could take back"):
        rhine.R5.clears(warning, "sent_in_error")
    rhine.R6.warns(warning, km=700)
    rhine.R6.clears(warning, "sent_in_error")
    assert holders(warning) == "R5"


def test_a_closed_incident_takes_notes_and_no_more_reports(rhine):
    warning = rhine.R6.warns(km=700)
    rhine.R6.clears(warning, "danger_over")
    with refused("closed: the danger is over. If there is new danger, file a new report"):
        rhine.R6.warns(warning, km=710)
    with refused("closed"):
        rhine.R6.clears(warning, "danger_over")
    assert addressed(rhine.R7.sends("note", warning, remarks="Intakes are open again.")) == "R6"


@pytest.mark.rule("EL12")
def test_on_the_elbe_each_all_clear_goes_to_the_centre_below(elbe):
    warning = elbe.L1.warns(km=762, km_system="cz")
    elbe.settle()
    for sender, below in [("L1", "E1"), ("E1", "E2"), ("E2", "E3")]:
        elbe[sender].clears(warning, "moved_on")
        elbe.expect(mail_to=f"{below} IKSE MZP GMLZ")
        assert holders(warning) == below

    elbe.E3.clears(warning, "moved_on")
    elbe.expect(mail_to="IKSE MZP GMLZ", closed_notice_to="H1")
    assert not incident_of(warning).is_open


@pytest.mark.rule("EL6", "EL12")
def test_a_full_all_clear_on_the_elbe_follows_the_warning_and_stops_its_relay(elbe, clock):
    warning = elbe.L1.warns(km=920.6)
    all_clear = elbe.L1.clears(warning, "danger_over")  # before any worker has relayed
    elbe.settle()
    assert [m.mail["Subject"].split(" - ")[2] for m in elbe.E3.mails] == [
        "Varování / Warnung",
        "Odvolání poplachu / Entwarnung",
    ]
    assert (addressed(all_clear), addressed(all_clear.relayed_as.get())) == ("E1", "E2 H1 E3")

    for desk in (elbe.E1, elbe.E2, elbe.H1):
        desk.confirms(all_clear)
    elbe.settle()
    clock.advance(minutes=61)
    elbe.expect(mail_to="E3", overdue_notice_to="E1 L1")
    assert "Entwarnung" in elbe.E3.mails[-1].mail["Subject"]


@pytest.mark.rule("DA8", "DA9")
def test_the_next_country_continues_and_its_end_of_alert_goes_to_all_involved(danube):
    first = danube.PIAC_DE.warns(km=2380, place="Regensburg", substances=[{"name": "Diesel"}])
    danube.expect(mail_to="PIAC-AT ICPDR")
    danube.PIAC_DE.clears(first, "moved_on")
    danube.expect(mail_to="PIAC-AT ICPDR")
    assert holders(first) == "PIAC-AT"

    with refused("You have not warned PIAC-SK, PIAC-HU"):
        danube.PIAC_AT.clears(first, "moved_on")
    own = danube.PIAC_AT.warns(first, km=1930, place="Vienna")
    danube.expect(mail_to="PIAC-SK PIAC-HU ICPDR")
    assert (own.follow_up, own.report["substances"]) == (0, [{"name": "Diesel"}])

    danube.PIAC_AT.clears(first, "danger_over")
    danube.expect(mail_to="PIAC-DE PIAC-SK PIAC-HU ICPDR")
    assert not incident_of(first).is_open


@pytest.mark.rule("DA8")
@pytest.mark.parametrize("decides_early", [True, False])
def test_a_country_records_that_nothing_will_cross_its_border(danube, decides_early):
    warning = danube.PIAC_DE.warns(km=2380)
    if decides_early:
        danube.PIAC_AT.does(ending.stand_down, warning, reason="Diluted below any limit.")
    danube.PIAC_DE.clears(warning, "moved_on")
    if not decides_early:
        danube.PIAC_AT.does(ending.stand_down, warning, reason="Diluted below any limit.")
    assert not incident_of(warning).is_open
    assert any("Diluted below any limit." in line for line in danube.PIAC_DE.journal(warning))


@pytest.mark.rule("DA8")
def test_a_later_warning_voids_standing_down(danube, clock):
    warning = danube.PIAC_DE.warns(km=2380)
    danube.PIAC_AT.does(ending.stand_down, warning)
    with refused("has ended already"):
        danube.PIAC_AT.does(ending.stand_down, warning)
    with refused("warning of your own"):
        danube.PIAC_DE.does(ending.stand_down, warning)
    clock.advance(hours=1)
    danube.PIAC_DE.warns(warning, remarks="Ten times as much.")
    danube.PIAC_DE.clears(warning, "moved_on")
    assert holders(warning) == "PIAC-AT"


def test_an_information_is_closed_by_its_sender_and_a_warning_is_not(rhine):
    information = rhine.R5.informs(km=600)
    with refused("Nobody was warned.*Close the incident instead"):
        rhine.R5.clears(information, "danger_over")
    with refused("Ask R5 Koblenz"):
        rhine.R6.does(ending.close, information)
    rhine.R5.does(ending.close, information)
    assert incident_of(information).ending == "closed"

    with refused("only with an all-clear"):
        rhine.R5.does(ending.close, rhine.R5.warns(km=600))


def test_a_holder_is_reminded_daily_until_the_secretariat_closes_with_a_reason(rhine, clock):
    warning = rhine.R6.warns(km=700)
    rhine.R7.confirms(warning)
    rhine.settle()
    for _ in range(2):
        clock.advance(hours=23)
        rhine.expect()
        clock.advance(hours=1)
        rhine.expect(still_open_notice_to="R6")

    with refused("must be filled in"):
        rhine.S.does(ending.close, warning)
    rhine.S.does(ending.close, warning, reason="Over since Tuesday, says R6.")
    rhine.expect(closed_notice_to="R6 R7")
    clock.advance(days=2)
    rhine.expect()


@pytest.mark.rule("RH1")
def test_responsibility_moves_only_when_both_agree(rhine):
    warning = rhine.R5.warns(km=500, bank="right")
    rhine.settle()
    with refused("Nobody asks R4"):
        rhine.R4.does(transfers.answer, warning, accept=True)

    rhine.R5.does(transfers.offer, warning, to="R4", reason="The source is on your bank.")
    rhine.expect(transfer_offered_notice_to="R4")
    rhine.R4.does(transfers.answer, warning, accept=False, reason="Not proven.")
    rhine.expect(transfer_declined_notice_to="R5")
    assert holders(warning) == "R5"

    rhine.R5.does(transfers.offer, warning, to="R4")
    rhine.R4.does(transfers.answer, warning, accept=True)
    rhine.expect(transfer_offered_notice_to="R4", transfer_accepted_notice_to="R5")
    assert holders(warning) == "R4"
    assert "R4 Wiesbaden agreed to take over from R5 Koblenz." in rhine.R7.journal(warning)

    rhine.R4.clears(warning, "danger_over")
    assert not incident_of(warning).is_open


@pytest.mark.rule("RH1")
def test_an_offer_needs_a_holder_and_an_informed_centre_and_can_lapse(rhine):
    warning = rhine.R5.warns(km=600)
    with refused("Ask R5 Koblenz"):
        rhine.R6.does(transfers.offer, warning, to="R7")
    with refused("Add it to a follow-up first"):
        rhine.R5.does(transfers.offer, warning, to="R1")

    rhine.R5.does(transfers.offer, warning, to="R7")
    with refused("asked R7 Lelystad already"):
        rhine.R5.does(transfers.offer, warning, to="R6")
    rhine.R5.does(transfers.withdraw, warning)
    rhine.R5.does(transfers.offer, warning, to="R7")
    rhine.R5.clears(warning, "moved_on")
    with refused("Nobody asks R7"):
        rhine.R7.does(transfers.answer, warning, accept=True)

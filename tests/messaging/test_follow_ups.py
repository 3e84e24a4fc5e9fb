from datetime import UTC, datetime

import pytest

from tests.timeline import addressed, holders, incident_of

DIESEL = [{"name": "Diesel", "amount": 12, "unit": "m3"}]


@pytest.mark.rule("RH7", "DA3")
def test_a_follow_up_gives_only_what_changed_and_every_version_is_kept(rhine):
    first = rhine.R6.warns(km=700, place="Cologne", substances=DIESEL)
    second = rhine.R6.warns(first, substances=[{"name": "Diesel", "amount": 40}])
    rhine.expect(mail_to="R7 S R7 S")

    first.refresh_from_db()
    assert [m.report["substances"][0]["amount"] for m in (first, second)] == [12, 40]
    assert (second.follow_up, second.report["place"]) == (1, "Cologne")
    mail = rhine.R7.mails[-1]
    assert mail.mail["Subject"].endswith("follow-up 1")
    assert any("12" in line and "40" in line for line in mail.text.splitlines())


def test_an_information_becomes_a_warning(rhine, clock):
    information = rhine.R6.informs(km=700)
    rhine.R6.warns(information)
    rhine.expect(mail_to="R7 S R7 S")
    clock.advance(minutes=61)
    rhine.expect(mail_to="R7", overdue_notice_to="R6")


@pytest.mark.rule("RH11")
def test_a_centre_added_later_gets_the_current_state_and_all_that_follows(rhine):
    first = rhine.R6.warns(km=700, place="Cologne", substances=DIESEL)
    rhine.settle()
    rhine.R6.warns(first, remarks="Booms are out.", also_to="R5")
    rhine.expect(mail_to="R5 R7 S")
    text = rhine.R5.mails[-1].text
    assert all(words in text for words in ("Cologne", "Diesel", "Booms are out.", "To: R5, R7"))

    rhine.R6.warns(first, remarks="Booms hold.")
    rhine.expect(mail_to="R5 R7 S")
    rhine.R6.clears(first, "danger_over")
    rhine.expect(mail_to="R5 R7 S")


def test_whoever_was_warned_hears_of_a_corrected_place(rhine):
    first = rhine.R5.warns(km=370, bank="left")
    assert addressed(rhine.R5.warns(first, km=570)) == "R3 R4 R6 R7"


@pytest.mark.rule("EL4", "EL6")
def test_a_follow_up_is_relayed_and_one_from_below_does_not_go_back_up(elbe):
    first = elbe.L1.warns(km=920.6)
    elbe.settle()
    elbe.L1.warns(first, remarks="Fish are dying.")
    elbe.expect(mail_to="E1 IKSE MZP  E2 H1 E3 IKSE GMLZ")
    update = elbe.E2.warns(first, remarks="It has reached Wittenberg.")
    elbe.expect(mail_to="H1 E3 IKSE GMLZ")
    assert (update.follow_up, holders(first)) == (2, "L1 E2")


@pytest.mark.rule("EL10")
def test_events_are_counted_per_centre_and_year_and_exercises_on_their_own(elbe, clock):
    def reference(desk, **options):
        return incident_of(desk.informs(place="Quay", **options)).reference

    assert reference(elbe.E1) == "2026/Dresden/1"
    assert reference(elbe.E1, exercise=True) == "2026/Dresden/1"
    assert reference(elbe.E2) == "2026/Magdeburg/1"
    assert reference(elbe.E1) == "2026/Dresden/2"
    clock.move_to(datetime(2026, 12, 31, 23, 5, tzinfo=UTC))  # New Year on the Elbe
    assert reference(elbe.E1) == "2027/Dresden/1"


@pytest.mark.rule("DA1", "DA3")
def test_the_first_centre_names_the_incident_and_each_updates_its_own_report(danube):
    first = danube.PIAC_AT.warns(km=1930, title="Diesel at Vienna")
    danube.PIAC_SK.warns(first, km=1868, title="Our name for it")
    update = danube.PIAC_AT.warns(first, remarks="The leak is sealed.")
    danube.PIAC_AT.clears(first, "moved_on")
    danube.settle()

    assert (update.follow_up, update.report["km"]) == (1, 1930)
    assert len(danube.ICPDR.mails) == 4
    assert all("Diesel at Vienna" in m.mail["Subject"] for m in danube.ICPDR.mails)

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from messaging.filing.models import Draft
from messaging.models import Attachment, Message
from tests.filing.tab import Tab
from tests.timeline import addressed


def substance(name, amount="", unit=""):
    return {"substances.0.name": name, "substances.0.amount": amount, "substances.0.unit": unit}


@pytest.mark.rule("RH2", "RH6", "RH7")
def test_sandoz_goes_down_the_rhine_in_three_pages_and_is_repeated_to_the_silent(rhine, clock):
    tab = Tab(rhine.R1).fill(km="159", bank="left").press("Continue")
    tab.fill(substance("Pesticides", "ca. 30", "t"), observed_at="01.11.1986 00:19")
    tab.press("Check before sending")
    assert tab.act == "Send warning to R2, R3, R4, R5, R6, R7"
    assert "confirms within 1 h" in tab.text
    assert "Still open" in tab.text
    assert Message.objects.count() == 0

    warning = tab.send()
    assert warning.report["observed_at"] == "1986-10-31T23:19:00+00:00"
    assert warning.report["substances"] == [
        {"name": "Pesticides", "amount": 30, "amount_qualifier": "ca.", "unit": "t"}
    ]
    rhine.expect(mail_to="R2 R3 R4 R5 R6 R7 S")
    for code in ("R2", "R3", "R4", "R5", "R6"):
        rhine[code].confirms(warning)
    clock.advance(minutes=61)
    rhine.expect(mail_to="R7", overdue_notice_to="R1")


@pytest.mark.rule("EL1", "EL3")
def test_kolin_is_found_by_its_name_and_the_review_shows_the_relay(elbe):
    tab = Tab(elbe.L1).fill(place="kolin").press("Continue")
    assert "Czech km 920.6" in tab.text
    assert "This km is unverified" in tab.text
    tab.fill({"substances.0.name": "Kyanid", "substances.0.amount.not_known": "on"}).to_review()
    assert tab.act == "Send warning to E1"
    assert "Relayed at once in the name of E1 Dresden E2 Magdeburg" in tab.text
    report = tab.send().report
    assert (report["km"], report["km_system"]) == (920.6, "cz")
    assert report["substances"] == [{"name": "Kyanid", "not_known": ["amount"]}]


@pytest.mark.rule("DA4")
def test_baia_mare_needs_no_km(danube):
    tab = Tab(danube.PIAC_RO).fill(river="somes", place="Baia Mare").press("Continue")
    warning = tab.fill(substance("Cyanide", "100", "t")).send()
    assert (addressed(warning), warning.title) == ("PIAC-HU", "Cyanide, Baia Mare")


@pytest.mark.parametrize(
    ("harm", "search", "kind"),
    [("no", "no", "information"), ("no", "yes", "search"), ("yes", "yes", "search_and_warning")],
)
def test_plain_questions_choose_the_kind(rhine, harm, search, kind):
    assert Tab(rhine.R5).fill(km="500", harm=harm, search=search).send().kind == kind


def test_the_recipients_are_named_while_the_place_is_typed(rhine):
    tab = Tab(rhine.R4)
    live = tab.fill(km="500", bank="right").pause().text
    assert "Responsible there: R4" in live
    assert "Its stretch reaches below the place" in live
    assert "5000 is not on the river" in tab.fill(km="5000").pause().text


def test_a_town_stands_in_for_the_km_only_while_that_is_empty(rhine):
    tab = Tab(rhine.R5).fill(place="Mannheim").press("Continue").press("Change place")
    assert "km 498.5" in tab.fill(place="Mainz").press("Continue").text
    tab.press("Change place").fill(km="698").to_review()
    assert "Check the km: Mainz lies far from it" in tab.text
    assert tab.send().report["km"] == 698


def test_errors_stand_beside_their_fields_and_nothing_typed_is_lost(rhine):
    tab = Tab(rhine.R4).fill(km="5000", place="Somewhere", harm="no").press("Continue")
    assert list(tab.errors) == ["km"]
    assert [tab.values[name] for name in ("km", "place", "harm")] == [
        ["5000"],
        ["Somewhere"],
        ["no"],
    ]
    tab.fill(km="500").press("Continue")
    assert tab.errors == {}
    tab.fill(substance("Oil", "1.000", "t"), observed_at="01.01.2099 10:00", remarks="a\r\nb\0")
    assert set(tab.to_review().errors) == {"observed_at", "substances.0.amount"}
    assert tab.values["remarks"] == ["a\r\nb"]
    tab.fill(substance("Oil", "1", "t"), observed_at="", title="x" * 201).to_review()
    assert list(tab.errors) == ["title"]


def test_a_water_that_the_plan_does_not_list_goes_to_whom_the_officer_chooses(danube):
    tab = Tab(danube.PIAC_RO).fill(river="other", water_name="Săsar", place="Baia Mare")
    assert "Choose who is to get it" in tab.to_review().errors["also_to"]
    assert addressed(tab.fill(also_to="PIAC-HU").send()) == "PIAC-HU"


def test_an_exercise_is_marked_on_every_page_and_on_the_button(rhine):
    tab = Tab(rhine.R6).fill(km="700", is_exercise="on")
    assert tab.press("Continue").is_exercise
    assert tab.to_review().is_exercise
    assert tab.act == "Exercise: Send warning to R7"
    assert tab.send().incident.is_exercise


@pytest.mark.rule("EL7")
def test_a_threshold_message_asks_for_its_station(elbe):
    tab = Tab(elbe.E1).fill(place="Schmilka", harm="threshold").to_review()
    assert set(tab.errors) == {"station", "thresholds"}
    message = tab.fill(station="schmilka", thresholds=["hcb", "ddt"]).send()
    assert (message.kind, set(message.report["thresholds"])) == ("threshold", {"hcb", "ddt"})


@pytest.mark.rule("DA11")
def test_an_informal_message_goes_to_the_centres_chosen(danube):
    tab = Tab(danube.PIAC_HU, "/file/?kind=informal").fill(remarks="Foam at Győr?")
    assert list(tab.to_review().errors) == ["also_to"]
    assert addressed(tab.fill(also_to=["PIAC-AT", "PIAC-SK"]).send()) == "PIAC-AT PIAC-SK"


def test_files_are_attached_and_removed_and_one_too_large_takes_nothing_with_it(rhine):
    files = [
        SimpleUploadedFile("slick.jpg", b"photo"),
        SimpleUploadedFile("film.mp4", bytes(10_000_001)),
        SimpleUploadedFile("wrong.txt", b"private"),
    ]
    tab = Tab(rhine.R6).fill(km="700").press("Continue")
    assert "Up to 10 files, 10 MB each and 15 MB in all" in tab.text
    tab.fill(attachments=files, remarks="See the photo").to_review()
    assert "film.mp4 was not attached" in tab.errors["attachments"]
    tab.values["remove"] = [Attachment.objects.get(name="wrong.txt").pk]
    message = tab.press("Attach now").send()
    assert [file.name for file in Attachment.objects.all()] == ["slick.jpg"]
    assert message.attachments.count() == 1
    assert message.report["remarks"] == "See the photo"


def test_the_file_that_would_overfill_a_message_is_refused(rhine):
    files = [SimpleUploadedFile(f"{number}.jpg", b"photo") for number in range(11)]
    tab = Tab(rhine.R6).fill(km="700").press("Continue").fill(attachments=files).to_review()
    assert "10.jpg was not attached" in tab.errors["attachments"]
    assert Draft.objects.get().attachments.count() == Attachment.objects.count() == 10


def test_a_secretariat_that_opens_no_incident_is_led_to_those_that_exist(rhine):
    tab = Tab(rhine.S)
    assert (tab.status, tab.path) == (200, "/incidents/")
    assert "Open the incident, and write from there." in tab.text

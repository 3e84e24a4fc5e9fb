import pytest
from django.core.exceptions import ValidationError
from django.http import Http404

from messaging import access
from messaging.models import OWED
from tests.timeline import addressed, holders, incident_of


def owing(search):
    return " ".join(i.asked.code for i in incident_of(search).inquiries.filter(OWED))


@pytest.mark.rule("RH3", "RH5")
def test_a_rhine_search_from_question_to_result(rhine, clock):
    search = rhine.R4.sends("search", km=440)
    rhine.expect(mail_to="R1 R2 R3 R5 R6 R7 S")
    assert owing(search) == "R1 R2 R3 R5"
    assert "look for the source" in rhine.R1.mails[-1].text
    assert "look for the source" not in rhine.R6.mails[-1].text

    answer = rhine.R3.sends("search_reply", search, source_found=True, remarks="A tanker.")
    rhine.R5.sends("search_reply", answering=search, source_found=False)
    rhine.expect(mail_to="R4 R4")
    assert owing(search) == "R1 R2"
    with pytest.raises(Http404):
        access.message(rhine.R5.person, answer.pk)

    clock.advance(hours=12)
    rhine.expect(answer_owed_notice_to="R1 R2")
    rhine.R2.sends("search_reply", search, source_found=False)
    rhine.R4.sends("search_end", search, source_found=True, remarks="A tanker at Mannheim.")
    rhine.expect(mail_to="R4  R1 R2 R3 R5 R6 R7 S")
    assert incident_of(search).ending == "search_ended"
    assert "The search has ended, and R1 Basel never answered." in rhine.R4.journal(search)
    clock.advance(days=2)
    rhine.expect()


@pytest.mark.rule("RH3", "RH6")
def test_a_centre_on_both_lists_gets_one_message_with_both_duties(rhine):
    search = rhine.R4.sends("search_and_warning", km=440)
    duties = {r.centre.code: (r.must_confirm, r.must_answer) for r in search.recipients.all()}
    assert duties["R3"] == (False, True)
    assert duties["R5"] == (True, True)
    assert duties["R6"] == (True, False)
    assert duties["S"] == (False, False)


@pytest.mark.rule("RH5", "RH9")
def test_the_end_of_a_search_does_not_end_its_warning(rhine):
    search = rhine.R6.sends("search_and_warning", km=700)
    rhine.R6.sends("search_end", search, source_found=False)
    assert (holders(search), owing(search)) == ("R6", "")
    assert addressed(rhine.R6.clears(search, "danger_over")) == "R7"


@pytest.mark.rule("RH5")
def test_only_the_asked_answer_and_only_the_asker_ends(rhine):
    search = rhine.R6.sends("search", km=700)
    with pytest.raises(ValidationError, match=r"No running search asks R7.*Send a note"):
        rhine.R7.sends("search_reply", search, source_found=False)
    with pytest.raises(ValidationError, match="R5 Koblenz has none running"):
        rhine.R5.sends("search_end", search, source_found=False)
    with pytest.raises(ValidationError, match="only to the centre that asked"):
        rhine.R5.sends("search_reply", search, source_found=False, also_to="R7")


@pytest.mark.rule("RH5")
def test_a_follow_up_does_not_ask_again_whoever_has_answered(rhine):
    search = rhine.R2.sends("search", km=200)
    rhine.R1.sends("search_reply", search, source_found=False)
    update = rhine.R2.sends("search", search, remarks="It smells of solvent.")
    assert owing(search) == "R3"
    assert not rhine.R1.receipt_of(update).must_answer


@pytest.mark.rule("EL2", "EL7")
def test_whoever_finds_an_unreported_pollution_reports_it_and_asks_upstream(elbe):
    search = elbe.E2.sends("search", km=326, km_system="de")
    elbe.expect(mail_to="E1 H1 E3 IKSE GMLZ")
    assert (holders(search), owing(search)) == ("E2", "E1")

    elbe.E1.sends("reply", search, remarks="Nothing is known in Saxony.")
    elbe.expect(mail_to="E2 H1 E3 IKSE GMLZ MZP")
    assert owing(search) == ""


@pytest.mark.rule("DA4", "DA8")
def test_a_danube_request_is_passed_upstream_and_answered_by_an_information(danube):
    request = danube.PIAC_SK.sends("search", km=1868)
    danube.expect(mail_to="PIAC-AT PIAC-HU ICPDR")

    danube.PIAC_AT.sends("search", request, km=2200)
    danube.expect(mail_to="PIAC-DE ICPDR", search_passed_up_notice_to="PIAC-SK")
    assert owing(request) == "PIAC-HU PIAC-DE"

    danube.PIAC_DE.informs(request, km=2380, remarks="A refinery at Regensburg.")
    danube.expect(mail_to="PIAC-AT ICPDR")
    assert owing(request) == "PIAC-HU"
    danube.PIAC_AT.informs(request, remarks="The source is in Germany.")
    danube.expect(mail_to="PIAC-SK PIAC-HU ICPDR")

    danube.PIAC_SK.clears(request, "danger_over")
    danube.expect(mail_to="PIAC-DE PIAC-AT PIAC-HU ICPDR")
    assert (incident_of(request).is_open, owing(request)) == (False, "")


@pytest.mark.rule("DA2", "DA4", "DA10")
def test_request_and_warning_goes_both_ways_whatever_the_amount(danube):
    drop = [{"name": "Diesel", "amount": 1, "unit": "l"}]
    message = danube.PIAC_SK.sends("search_and_warning", km=1868, substances=drop)
    danube.expect(mail_to="PIAC-AT PIAC-HU ICPDR")
    assert owing(message) == "PIAC-AT PIAC-HU"
    danube.PIAC_SK.clears(message, "moved_on")
    assert holders(message) == "PIAC-HU"

"""The incident's page, and the acts that start from it."""

import pytest
from django.urls import reverse

from messaging.pages import acts
from rivers.vocabulary import Kind
from tests.filing.tab import Tab
from tests.pages.reading import link_of, opens, posts
from tests.timeline import addressed, holders, incident_of


def test_the_main_button_follows_a_warning_down_the_river(rhine):
    warning = rhine.R5.warns(km=600)

    def main_acts():
        return [opens(desk, warning.incident).main_act for desk in (rhine.R5, rhine.R6)]

    assert main_acts() == ["Send a follow-up", "Read and confirm"]
    rhine.R6.confirms(warning)
    rhine.R7.confirms(warning)
    assert main_acts() == ["Give the all-clear", None]
    rhine.R5.clears(warning, "moved_on")
    assert main_acts() == [None, "Give the all-clear"]
    assert "Held by R6 Düsseldorf" in opens(rhine.R5, warning.incident).text
    rhine.R6.clears(warning, "danger_over")
    assert main_acts() == [None, None]
    assert "the danger is over" in opens(rhine.R5, warning.incident).text


@pytest.mark.parametrize(
    ("plan", "code", "km"), [("rhine", "R5", 600), ("elbe", "E2", 327), ("danube", "PIAC-AT", 1915)]
)
def test_every_act_on_offer_opens_its_form(request, plan, code, km):
    desk = request.getfixturevalue(plan)[code]
    links = opens(desk, desk.warns(km=km).incident).links
    offered = [path for path in links.values() if "/file/" in path or "/transfer/" in path]
    assert len(offered) >= 6
    for path in offered:
        assert Tab(desk, path).form is not None, path


def test_every_kind_of_message_has_an_act():
    assert {*acts.SENDING, Kind.REPLY} == set(Kind)


def test_the_timeline_marks_changes_and_keeps_a_reply_in_its_thread(rhine, clock):
    warning = rhine.R5.warns(km=600, substances=[{"name": "Diesel", "amount": "12 t"}])
    question = rhine.R6.sends("note", warning, remarks="How much is left on board?")
    clock.advance(minutes=5)
    rhine.R5.warns(warning, substances=[{"name": "Diesel", "amount": "20 t"}])
    reply = Tab(rhine.R5, opens(rhine.R5, warning.incident).links["Reply"])
    assert reply.fill(remarks="Nothing is.").send().in_reply_to == question

    seen = opens(rhine.R6, warning.incident)
    assert seen.all("change")[0].endswith("12 t → 20 t")
    assert "Nothing is." in seen.all("thread")[0]
    assert "20 t" in seen.all("essentials")[0]
    assert "There is later news" in opens(rhine.R6, warning).text


def test_the_first_sender_watches_the_confirmations_behind_a_relay(elbe):
    warning = elbe.L1.warns(km=920.6)
    elbe.settle()
    elbe.E2.confirms(warning)
    (relay,) = opens(elbe.L1, warning.incident).all("thread")
    assert "Relayed automatically by E1 Dresden E2 confirmed 09:00 CET H1 waiting" in relay


def test_the_centre_that_searches_sees_who_owes_an_answer(rhine):
    search = rhine.R3.sends("search", km=300, bank="right")
    Tab(rhine.R1, opens(rhine.R1).links["Answer the search"]).fill(remarks="Not here.").send()
    seen = opens(rhine.R3, search.incident)
    assert seen.all("spread") == ["R1 Basel answered", "R2 Strasbourg owes an answer"]
    assert seen.main_act == "End the search"
    assert "Ask further upstream" not in opens(rhine.R2).links


@pytest.mark.rule("DA8")
def test_a_request_is_passed_up_from_its_card(danube):
    danube.PIAC_AT.confirms(danube.PIAC_SK.sends("search", km=1869))
    onward = Tab(danube.PIAC_AT, opens(danube.PIAC_AT).links["Ask further upstream"]).send()
    assert addressed(onward) == "PIAC-DE"
    assert opens(danube.PIAC_AT).duties == []


def test_responsibility_is_offered_withdrawn_declined_and_accepted(rhine):
    report = rhine.R5.informs(km=600)
    offer = opens(rhine.R5, report.incident).links["Ask another centre to take over"]

    withdraw = posts(rhine.R5, offer, to="R6").links["Withdraw the request to take over"]
    answer = opens(rhine.R6).links["Accept or decline"]
    posts(rhine.R5, withdraw)
    assert "There is a problem" in posts(rhine.R6, answer, accept="yes").text

    for said, holder in [("no", "R5"), ("yes", "R6")]:
        posts(rhine.R5, offer, to="R6", reason="The ship has sailed on.")
        assert "The ship has sailed on." in opens(rhine.R6, answer).text
        posts(rhine.R6, answer, accept=said)
        assert holders(report) == holder


def test_only_the_secretariat_closes_a_warning_and_it_says_why(rhine):
    warning = rhine.R5.warns(km=600)
    close = reverse("close", args=[warning.incident_id])
    assert close not in opens(rhine.R5, warning.incident).links.values()

    refused = posts(rhine.R5, close, reason="All is well.")
    assert "A warning ends only with an all-clear. Send one." in refused.text
    assert "All is well." in refused.text
    assert "There is a problem" in posts(rhine.S, close).text
    assert incident_of(warning).is_open
    assert "closed by the secretariat" in posts(rhine.S, close, reason="Forgotten.").text


def test_every_page_of_an_exercise_wears_its_banner(rhine):
    warning = rhine.R5.warns(km=600, exercise=True)
    names = ("incident", "journal", "close", "transfer")
    pages = [reverse(name, args=[warning.incident_id]) for name in names]
    call = reverse("record-call", args=[warning.pk, rhine.R6.receipt_of(warning).pk])
    for page in (*pages, warning, call, link_of(rhine.R6, warning)):
        assert "is-exercise" in opens(rhine.R5, page).page.find("body").get("class")

"""What must I do now?"""

from email.message import EmailMessage

import pytest
from django.utils import timezone

from alertplan.centres.models import Channel
from messaging import ending
from messaging.inbound import receiving
from tests.filing.tab import Tab
from tests.pages.reading import link_of, opens, posts
from tests.timeline import addressed, holders

DECIDE = "Will it cross our border?"


def test_real_warnings_come_first_and_leave_once_confirmed(rhine):
    assert opens(rhine.R6).heading == "Nothing needs you now"
    rhine.R3.warns(km=400, exercise=True)
    warning = rhine.R5.warns(km=600)
    rhine.R7.sends("search", km=900)

    home = opens(rhine.R6)
    assert home.heading == "3 things need you now"
    assert home.duties == [
        "Warning from R5 Koblenz",
        "Exercise Warning from R3 Göppingen",
        "R7 Lelystad asks us to look for the source",
    ]
    seen = posts(rhine.R6, f"/messages/{warning.pk}/confirm/", outcome="understood")
    assert "R6 Düsseldorf has confirmed" in seen.text
    assert opens(rhine.R6).duties == home.duties[1:]


def test_a_silent_centre_is_shown_with_its_number_until_the_call_is_recorded(rhine, clock):
    warning = rhine.R6.warns(km=800)
    assert opens(rhine.R6).duties == []
    assert "Incidents that we hold" in opens(rhine.R6).text

    clock.advance(minutes=61)
    home = opens(rhine.R6)
    assert home.duties == opens(rhine.S).duties == ["Ring R7 Lelystad: it has not confirmed"]
    assert f"tel:{rhine.R7.centre.address_on(Channel.VOICE)}" in home.links.values()
    assert "Please confirm now" in opens(rhine.R7, warning).text

    record = home.links["Record their confirmation"]
    assert "There is a problem" in posts(rhine.R6, record, said_by="").text
    posts(rhine.R6, record, said_by="the night shift")
    assert opens(rhine.R6).duties == opens(rhine.R7).duties == []
    assert "the night shift of R7 Lelystad confirmed by telephone" in rhine.R6.journal(warning)[-1]


def test_a_centre_that_nothing_reaches_is_shown_before_its_deadline(rhine):
    rhine.R7.centre.contacts.all().delete()
    rhine.R6.warns(km=800)
    rhine.settle()
    home = opens(rhine.R6)
    assert home.duties == ["Ring R7 Lelystad: it was not reached"]
    assert "No telephone number is listed" in home.links


@pytest.mark.rule("DA8")
def test_a_warned_country_is_asked_until_it_warns_onward_or_stands_down(danube):
    warning = danube.PIAC_AT.warns(km=1915)
    assert opens(danube.PIAC_HU).duties == ["Warning from PIAC Austria"]
    for desk in (danube.PIAC_SK, danube.PIAC_HU):
        seen = posts(desk, link_of(desk, warning), outcome="understood")
        assert seen.main.find(".//*[@id='decide']") is not None
        assert opens(desk).duties == [DECIDE]
    assert opens(danube.PIAC_HU, warning.incident).main_act == "Warn the centres below"

    posts(danube.PIAC_SK, opens(danube.PIAC_SK).links["Nothing will cross our border"])
    assert opens(danube.PIAC_SK).duties == []
    onward = Tab(danube.PIAC_HU, opens(danube.PIAC_HU).links["Warn the centres below"]).send()
    assert "PIAC-RS" in addressed(onward)
    assert opens(danube.PIAC_HU).duties == []
    assert holders(warning) == "PIAC-AT PIAC-HU"


@pytest.mark.rule("DA8")
@pytest.mark.parametrize(("ground", "is_asked"), [("moved_on", True), ("danger_over", False)])
def test_the_question_outlives_only_an_all_clear_that_hands_the_alarm_on(danube, ground, is_asked):
    warning = danube.PIAC_AT.warns(km=1915, also_to="PIAC-RS")
    danube.PIAC_RS.warns(warning)  # which keeps the incident open
    danube.PIAC_AT.clears(warning, ground)
    assert ending.undecided(danube.PIAC_SK.centre).exists() == is_asked


def test_a_plan_that_warns_everyone_at_once_asks_nobody_to_decide(rhine):
    rhine.R6.confirms(rhine.R5.warns(km=600))
    assert opens(rhine.R6).duties == []


def test_a_poll_gets_the_page_only_when_it_has_changed(rhine):
    poll = opens(rhine.R6).main.find(".//*[@id='live']").get("hx-get")
    assert rhine.R6.browser.get(poll, headers={"HX-Request": "true"}).status_code == 204
    rhine.R5.warns(km=600)
    news = rhine.R6.browser.get(poll, headers={"HX-Request": "true"}).text
    assert "Warning from R5 Koblenz" in news
    assert "<html" not in news


def test_replies_that_wait_for_review_are_one_duty_of_the_centre_that_was_answered(rhine):
    rhine.R6.warns(km=800)
    rhine.settle()
    for words in ("Wanneer komt de olie?", "En hoeveel is het?"):
        reply = EmailMessage()
        reply["From"], reply["Subject"] = "r7@rhine.example", "Re: SOS"
        reply["In-Reply-To"] = rhine.R7.mails[-1].mail["Message-ID"]
        reply.set_content(words)
        receiving.receive(reply.as_bytes(), now=timezone.now())
    rhine.settle()

    home = opens(rhine.R6)
    assert (home.heading, home.duties) == ("1 thing needs you now", ["2 replies wait for review"])
    assert opens(rhine.R5).duties == []

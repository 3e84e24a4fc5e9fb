"""Confirming by the personal link, without a sign-in."""

import pytest
from django.test import Client

from messaging import confirmations
from messaging.models import Confirmation
from tests.pages.reading import Seen, link_of, opens


@pytest.fixture
def visitor():
    return Client(enforce_csrf_checks=True)


def press(visitor, link, outcome, **more):
    return Seen(visitor.post(link, {"outcome": outcome, **more}, follow=True))


def test_only_a_pressed_button_confirms_and_a_second_press_adds_nothing(rhine, visitor):
    warning = rhine.R5.warns(km=600, substances=[{"name": "Diesel", "amount": "12 t"}])
    rhine.settle()
    link = rhine.R6.link

    (essentials,) = Seen(visitor.get(link)).all("essentials")
    assert all(fact in essentials for fact in ("km 600", "Diesel", "12 t"))
    visitor.head(link)
    visitor.post(link)
    assert not Confirmation.objects.exists()

    for _ in range(2):
        assert press(visitor, link, "understood", name="Night shift").main.find(".//button") is None
    (said,) = Confirmation.objects.all()
    assert (said.recipient, said.person_name) == (rhine.R6.receipt_of(warning), "Night shift")
    assert rhine.R7.receipt_of(warning).is_awaited


def test_a_link_answers_in_the_language_and_time_of_its_centre(danube, visitor):
    danube.PIAC_RS.warns(km=1100)
    danube.settle()
    response = visitor.get(danube.PIAC_RO.link)
    assert "10.03.2026 10:00 EET" in Seen(response).text
    assert response["Content-Language"] == danube.PIAC_RO.centre.language
    assert "no-store" in response["Cache-Control"]
    assert visitor.get(danube.PIAC_RO.link + "form.pdf").getvalue().startswith(b"%PDF")


def test_who_has_not_understood_gets_a_number_and_can_still_confirm(elbe, visitor):
    warning = elbe.E2.warns(km=327)
    link = link_of(elbe.E3, warning)

    assert press(visitor, link, "not_understood").all("dial")
    assert opens(elbe.E2).duties == ["Ring E3 Hamburg: it has not understood"]
    press(visitor, link, "understood")
    assert elbe.E3.receipt_of(warning).confirmed_at
    assert opens(elbe.E2).duties == []


def test_an_outcome_that_the_plan_lacks_is_refused_and_the_name_is_kept(rhine, visitor):
    link = link_of(rhine.R6, rhine.R5.warns(km=600))
    seen = press(visitor, link, "not_understood", name="Night shift")
    assert seen.all("danger")
    assert seen.main.find(".//input[@name='name']").get("value") == "Night shift"
    assert not Confirmation.objects.exists()


def test_an_old_link_points_to_later_news_and_at_last_expires(rhine, visitor, clock):
    warning = rhine.R5.warns(km=600)
    link = link_of(rhine.R6, warning)
    assert Seen(visitor.get(link)).all("newer") == []
    rhine.R5.clears(warning, "danger_over")
    assert "R5 Koblenz" in Seen(visitor.get(link)).all("newer")[0]

    clock.advance(days=confirmations.LINK_LIFE.days + 1)
    for dead in (link, link[:-3] + "/"):
        response = visitor.post(dead, {"outcome": "understood"})
        assert response.status_code == 404
        assert "Nothing was confirmed." in response.text

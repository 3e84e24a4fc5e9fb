import re
from datetime import timedelta

import pytest
from django.utils import timezone

from messaging.advice import panel
from messaging.filing.drafts import prepare_draft
from messaging.models import Message
from rivers.gauges.models import Gauge

USTI = {"river": "elbe", "km": 762, "km_system": "cz"}
DIESEL = [{"name": "Diesel", "amount": 12, "unit": "m3"}]


class Filing:
    """A draft, filled in through its pages without JavaScript."""

    def __init__(self, desk, kind="warning", **report):
        self.browser, self.inputs = desk.browser, {}
        self.draft = prepare_draft(desk.centre, kind, report, occasion="", now=timezone.now())
        self.url = self.draft.get_absolute_url()

    def page(self, name):
        response = self.browser.get(f"{self.url}{name}/")
        assert response.status_code == 200
        return response

    def types(self, typed, *, to="/file/save/", live=True):
        page = self.page("details")
        form = page.context["form"]
        shown = {name: form.data.getlist(name) for name in form.fields if form.data.get(name)}
        data = shown | {"ticket": str(page.context["ticket"])} | typed
        return self.browser.post(to, data, headers={"HX-Request": "true"} if live else {})

    def presses(self, prefill, typed=None):
        return self.types(typed or {}, to=f"{self.url}prefill/{prefill}/", live=False)

    def sends(self):
        seal = self.page("review").context["seal"]
        self.browser.post(f"{self.url}review/", {"seal": seal, "send": "1"})
        return Message.objects.get(relay_of=None)


def words(response):
    return " ".join(re.sub("<[^>]+>", " ", response.text).split())


@pytest.fixture
def dresden(settings, clock):
    settings.PEGELONLINE_URL = "http://gauges.example"  # pages never call it
    at = timezone.now() - timedelta(minutes=20)
    values = {"level": 152, "level_at": at, "discharge": 331, "discharge_at": at}
    Gauge.objects.create(uuid="1", water="ELBE", name="Dresden", km=55.63, fetched_at=at, **values)


@pytest.mark.rule("EL17", "EL19")
def test_diesel_at_usti_shows_index_advice_and_arrival_before_sending(elbe):
    filing = Filing(elbe.L1, "information", **USTI)
    live = filing.types({"substances.0.name": "Diesel", "substances.0.amount": "12 m³"})
    for seen in (words(live), words(filing.page("review"))):
        assert "3.08 water risk index A report is due Consider sending it as: " in seen
        assert "At the border with E1 Dresden, German km 0: 10.03.2026 17:00 CET" in seen
        assert "our estimate" in seen


def test_what_cannot_be_read_is_named_and_the_rest_still_advises(elbe):
    filing = Filing(elbe.L1, **USTI)
    seen = words(filing.types({"substances.0.name": "<b>x", "substances.0.amount": "1.000 l"}))
    assert "can mean two numbers" in seen
    assert "&lt;b&gt;x: no hazard class is known" in seen
    assert "At the border" in seen
    assert "At the border" not in words(filing.types({"observed_at": "32.03.2026 04:00"}))


def test_the_arrival_is_entered_as_our_estimate_and_the_sent_form_says_so(elbe):
    filing = Filing(elbe.L1, **USTI)
    pressed = filing.presses("arrival", {"observed_at": "10.03.2026 04:00", "remarks": "Kept."})
    assert pressed.url == f"{filing.url}details/"
    assert "names another time" not in words(filing.page("review"))

    filing.types({"observed_at": "10.03.2026 01:00"})
    assert "names another time" in words(filing.page("review"))
    assert filing.browser.post(f"{filing.url}prefill/arrival/").url == f"{filing.url}review/"

    report = filing.sends().report
    assert report["expected_arrival_at"] == "2026-03-10T08:00:00+00:00"
    assert report["remarks"] == "Kept."
    elbe.settle()
    assert "Schätzung von alertplan, nicht Alarmmodell Elbe" in " ".join(
        elbe.E1.mails[0].text.split()
    )


def test_a_gauge_shows_its_age_narrows_the_forecast_and_fills_the_form(elbe, dresden):
    filing = Filing(elbe.E1, river="elbe", km=56, km_system="de")
    seen = words(filing.page("details"))
    assert "Level 152 cm 20 minutes ago Discharge 331 m³/s 20 minutes ago" in seen
    assert "Worked out for 331 m³/s" in seen
    filing.presses("gauge")
    report = filing.sends().report
    assert (report["gauge"], report["water_level"], report["discharge"]) == ("Dresden", 152, 331)


def test_a_stale_gauge_is_shown_and_fills_nothing(elbe, dresden, clock):
    clock.advance(hours=7)
    filing = Filing(elbe.E1, river="elbe", km=56, km_system="de")
    seen = words(filing.page("details"))
    assert "too old to use" in seen
    assert "Use these values" not in seen
    filing.presses("gauge")
    assert "discharge" not in filing.sends().report


def test_advice_that_fails_says_so_and_the_warning_goes(elbe, monkeypatch, errors):
    monkeypatch.setattr(panel, "assess", lambda *_: 1 / 0)
    filing = Filing(elbe.L1, **USTI, substances=DIESEL)
    assert "Your message is not affected" in words(filing.types({"remarks": "Now."}))
    assert filing.sends().report["remarks"] == "Now."
    assert len(errors) > 0
    errors.clear()


def test_another_centre_cannot_fill_a_draft(elbe):
    filing = Filing(elbe.L1, **USTI)
    assert elbe.E1.browser.post(f"{filing.url}prefill/arrival/").status_code == 404
    filing.browser.logout()
    assert filing.browser.post(f"{filing.url}prefill/arrival/").url.startswith("/accounts/login/")
    filing.draft.refresh_from_db()
    assert filing.draft.typed == {}


@pytest.mark.rule("RH17")
def test_the_rhines_form_lists_the_other_triggers_and_doubts_its_forecast(rhine):
    seen = words(Filing(rhine.R4, river="rhine", km=500, substances=DIESEL).page("details"))
    assert "A confirmed biotest alarm" in seen
    assert "unverified estimate" in seen
    assert "Use as the expected arrival" not in seen


@pytest.mark.rule("DA16")
def test_the_form_suggests_substances_with_their_class(danube):
    filing = Filing(danube.PIAC_HU, river="danube", km=1647)
    html = filing.page("details").text
    assert 'list="substances"' in html
    assert '<option value="Diesel" label="hazard class 2' in html

    def suggested(typed):
        return filing.browser.get("/file/substances/", {"q": typed}).json()["results"]

    assert suggested("gázol")[0]["name"] == suggested("UN 1202")[0]["name"] == "Diesel"
    assert "unverified" in suggested("71-43-2")[0]["detail"]
    assert suggested("71-43-3") == suggested("") == suggested("x" * 5000) == []

from datetime import timedelta

import pytest
from django.utils import timezone

from messaging.advice.tracking import outlook_of
from messaging.filing.models import Draft
from messaging.models import Message
from rivers.places import Place, position
from tests.timeline import incident_of

USTI = {"km": 762, "km_system": "cz"}
DIESEL = [{"name": "Diesel", "amount": 12, "unit": "m3"}]


def outlook(desk, about):
    return outlook_of(incident_of(about), by=desk.person, now=timezone.now())


def front(desk, about, name="Magdeburg-Strombrücke"):
    return next(p.arrival.front for p in outlook(desk, about).profiles if p.name == name)


def page(desk, about, query=""):
    response = desk.browser.get(f"/incidents/{about.incident_id}/forecast/{query}")
    assert response.status_code == 200
    return response.text


@pytest.mark.rule("EL19")
def test_the_page_shows_the_wave_as_tables_charts_and_on_the_strip(elbe, clock):
    warning = elbe.L1.warns(**USTI, substances=DIESEL, discharge=297)
    clock.advance(hours=24)
    html = page(elbe.E1, warning)
    assert "14.03.2026 08:00 CET" in html  # Magdeburg, 95 hours after 09:00
    assert "not the result of an official alarm model" in html
    assert html.count('<figure class="chart">') == 2
    assert "strip-wave" in html
    assert "style=" not in html
    assert "12.03.2026 15:00 CET" in page(elbe.E1, warning, "?flow=MHQ")

    wave = outlook(elbe.E1, warning).extent_at(timezone.now())
    assert wave.tail < wave.front == position(elbe.plan, Place("elbe", 56, "de")) < wave.furthest
    clock.advance(days=30)
    assert "strip-wave" not in page(elbe.E1, warning)


def test_a_follow_up_from_further_down_corrects_the_rest(elbe, clock):
    warning = elbe.L1.warns(**USTI, discharge=297)
    clock.advance(hours=20)
    elbe.L1.warns(warning, km=56, km_system="de", observed_at=timezone.now().isoformat())
    assert front(elbe.L1, warning) == 20 + 71
    assert "sighting at Elbe, German km 56, 20 h after" in page(elbe.L1, warning)


def test_a_corrected_km_moves_the_source_and_a_later_time_there_does_not_delay_it(elbe, clock):
    warning = elbe.L1.warns(**USTI)
    began_at = timezone.now()
    clock.advance(hours=3)
    elbe.L1.warns(warning, km=737, km_system="cz")
    assert front(elbe.L1, warning) == 90
    elbe.L1.warns(warning, observed_at=timezone.now().isoformat())
    assert outlook(elbe.L1, warning).source.at == began_at


def test_a_source_found_upstream_makes_the_first_report_a_sighting(elbe):
    search = elbe.E1.sends("search", km=56, km_system="de")
    began_at = timezone.now() - timedelta(hours=30)
    elbe.E1.informs(search, **USTI, observed_at=began_at.isoformat())
    assert front(elbe.E1, search) == 30 + 71


@pytest.mark.rule("EL20")
def test_only_a_measured_start_in_the_results_is_a_sighting(elbe, clock):
    warning = elbe.L1.warns(**USTI)
    clock.advance(hours=30)
    now = timezone.now().isoformat()
    rows = [
        {"name": "Dresden", "start_at": now, "start_basis": "measured"},
        {"name": "Torgau", "start_at": now},
    ]
    elbe.L1.sends("model_results", warning, profiles=rows)
    assert front(elbe.L1, warning) == 30 + 71


@pytest.mark.rule("EL20")
def test_the_results_sheet_is_prepared_as_our_estimate_and_can_be_sent(elbe):
    warning = elbe.L1.warns(**USTI, substances=[{"name": "Kyanid", "amount": 1, "unit": "t"}])
    address = f"/incidents/{warning.incident_id}/forecast/results/"
    response = elbe.L1.browser.post(address, {"flow": "MQ"})
    draft = Draft.objects.get()
    assert response.url == draft.get_absolute_url()
    assert not Message.objects.filter(kind="model_results")

    report = elbe.L1.sends("model_results", warning, **draft.prepared).report
    assert "kein Ergebnis des Alarmmodells Elbe" in report["computed_by"]
    rows = {row["name"]: row for row in report["profiles"]}
    assert len(rows) == 9
    assert {"Saale-Mündung", "Schnackenburg"} < rows.keys()
    assert {row["start_basis"] for row in rows.values()} == {"estimated"}
    magdeburg = rows["Magdeburg-Strombrücke"]
    assert (magdeburg["peak"], magdeburg["peak_unit"]) == (43.5, "µg/l")
    assert magdeburg["start_at"] == "2026-03-14T07:00:00+00:00"


def test_without_a_basis_the_page_says_so_and_prepares_nothing(elbe):
    warning = elbe.E3.informs(km=623, km_system="de")
    assert "The Elbe is tidal there." in page(elbe.E3, warning)
    elbe.E3.browser.post(f"/incidents/{warning.incident_id}/forecast/results/")
    assert not Draft.objects.exists()


def test_the_rhines_forecast_is_unverified_and_only_for_those_involved(rhine):
    warning = rhine.R4.warns(km=500, bank="right")
    html = page(rhine.R6, warning)
    assert "unverified travel times" in html
    assert "results sheet" not in html
    assert rhine.R1.browser.get(f"/incidents/{warning.incident_id}/forecast/").status_code == 404


def test_the_incident_shows_the_wave_and_the_centres_that_it_has_not_passed(elbe, clock):
    warning = elbe.L1.warns(**USTI, discharge=297)

    def shown():
        return elbe.E1.browser.get(incident_of(warning).get_absolute_url()).text

    assert "10.03.2026 17:00 CET" in shown()
    clock.advance(hours=24)
    html = shown()
    assert "10.03.2026 17:00 CET" not in html
    assert "12.03.2026 15:10 CET" in html
    assert "strip-wave" in html
    elbe.L1.clears(warning, "danger_over")
    assert "strip-wave" not in shown()

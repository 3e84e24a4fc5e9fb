import re
from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from alertplan.centres.models import Role
from alertplan.tables import pages
from messaging.measurements.models import Batch, Station, Value
from messaging.measurements.series import Period
from messaging.measurements.stations import stations_of
from rivers.plan_files import build_plan
from rivers.thresholds.limits import threshold_of
from tests.measurements.deliveries import HEADER, imports, measures
from tests.rivers.plans import documents_of

UPLOAD = "/measurements/upload/"
MAINZ = {"name": "Mainz", "centre": "R5", "river": "rhine", "km": "498,5", "is_active": "on"}


def upload(browser, *lines):
    file = SimpleUploadedFile("lab.csv", "\n".join([HEADER, *lines]).encode())
    return browser.post(UPLOAD, {"file": file}).text


def test_an_alert_stands_on_the_home_page_until_it_is_acknowledged(rhine):
    [episode] = measures(rhine.R6, 4.2).alerts
    browser, address = rhine.R5.browser, episode.get_absolute_url()
    home = browser.get("/").text
    for expected in ("1 thing needs you now", "Cadmium: 4.2 µg/l", "data-insistent", address):
        assert expected in home
    assert address in rhine.S.browser.get("/").text
    assert address not in rhine.R6.browser.get("/").text

    page = browser.get(address).text
    assert "This is provisional" in page
    assert episode.draft.get_absolute_url() in page
    assert "Acknowledge the alert" not in rhine.R6.browser.get(address).text
    assert "Acknowledged by Officer of R5" in browser.post(address, follow=True).text
    assert "Nothing needs you now" in browser.get("/").text


def test_an_upload_is_previewed_imported_once_and_taken_back(rhine):
    browser = rhine.R6.browser
    preview = upload(browser, "Worms;10.03.2026 08:00;Cd;4;µg/l", "<b>Mainz;10.03.2026;Cd;1;µg/l")
    assert "Import and alert R5" in preview
    assert "&lt;b&gt;Mainz" in preview
    rhine.expect()

    button = {"upload": re.search(r'name="upload" value="([^"]+)"', preview)[1]}
    assert "imported already" in rhine.R5.browser.post(UPLOAD, button, follow=True).text
    overview = browser.post(UPLOAD, button, follow=True).text
    assert "Values: 1. New: 1. Alerts raised: 1." in overview
    assert "&lt;b&gt;Mainz" in overview
    assert "imported already" in browser.post(UPLOAD, button, follow=True).text
    rhine.expect(measurement_notice_to="R5")

    taking_back = f"/measurements/uploads/{Batch.objects.get().pk}/take-back/"
    assert "taken back" in browser.post(taking_back, follow=True).text
    assert "No values yet" in browser.get("/measurements/stations/worms/").text


def test_a_bad_or_large_upload_says_why(rhine, monkeypatch):
    assert "Line 2, Value: “x” is not" in upload(rhine.R5.browser, "Worms;10.03.2026;Cd;x;µg/l")
    monkeypatch.setattr(pages, "MAX_UPLOAD_BYTES", 10)
    assert "more than 10 MB" in upload(rhine.R5.browser, "Worms;10.03.2026;Cd;1;µg/l")
    assert not Value.objects.exists()


def test_a_stations_page_opens_on_what_is_beyond_and_draws_its_limit(rhine):
    measures(rhine.R5, 7.9, parameter="pH", unit="")
    measures(rhine.R5, 4)
    browser, address = rhine.R5.browser, "/measurements/stations/worms/"
    assert "Limit: &gt; 3 µg/l" in browser.get(address).text
    assert "Limit: &lt; 6.5, &gt; 9.5" in browser.get(address, {"parameter": "ph"}).text
    assert "no values in these days" in browser.get(address, {"until": "2026-01-01"}).text
    assert "Limit: &gt; 3" in browser.get(address, {"until": "x", "days": "-1"}).text


def test_a_chart_of_many_values_is_thinned_and_keeps_the_peak(rhine):
    rows = [
        f"Worms;01.03.2026 {n // 60}:{n % 60:02};Cd;{1 + 8 * (n == 77)};µg/l" for n in range(600)
    ]
    imports(rhine.R5, HEADER, *rows)
    worms, cadmium = Station.objects.get(code="worms"), threshold_of(rhine.plan, "cadmium")
    chart = Period(worms, cadmium, date(2026, 2, 1), date(2026, 3, 1)).chart()
    assert "Beyond the limit" in chart
    assert len(re.findall(r"\bL [\d.]+ [\d.]+", chart)) in range(4, 60)


@pytest.mark.parametrize(
    ("plan", "centre", "shown"),
    [("rhine", "R5", "1250 GBq"), ("elbe", "E1", "7000 µg/kg"), ("danube", "PIAC-HU", "no limits")],
)
def test_the_limits_are_listed(request, plan, centre, shown):
    browser = request.getfixturevalue(plan)[centre].browser
    assert "/measurements/limits/" in browser.get("/measurements/").text
    assert shown in browser.get("/measurements/limits/").text


def test_the_secretariat_adds_an_unknown_station_which_then_alerts(rhine):
    assert measures(rhine.R5, 4, station="MZ-1").not_stored == 1
    address, browser = "/measurements/new-station/", rhine.S.browser
    assert rhine.R5.person.role == Role.OFFICER
    assert rhine.R5.browser.post(address, MAINZ).status_code == 403
    taken = browser.post(address, MAINZ | {"aliases": "Lobith"}).text
    assert "already stands for the station Bimmen-Lobith" in taken
    for too_much in ("\n".join(f"MZ-{number}" for number in range(21)), "M" * 101):
        assert "at most 20 names" in browser.post(address, MAINZ | {"aliases": too_much}).text

    assert browser.post(address, MAINZ | {"aliases": "MZ-1"}).url == "/measurements/stations/mainz/"
    assert "MZ-1" not in browser.get("/measurements/").text
    measures(rhine.R5, 4, station="MZ-1")
    rhine.expect(measurement_notice_to="R5")


def test_a_station_follows_the_plan_until_it_is_edited(rhine):
    address = "/measurements/stations/worms/edit/"
    assert 'value="443.3"' in rhine.S.browser.get(address).text
    rhine.S.browser.post(address, MAINZ | {"name": "Worms", "centre": "R4", "is_active": ""})
    assert measures(rhine.R5, 4).not_stored == 1

    documents = documents_of("rhine")
    for code in ("worms", "flehe"):
        documents["thresholds"]["stations"][code]["centre"] = "R7"
    centres = {station.code: station.centre.code for station in stations_of(build_plan(documents))}
    assert (centres["worms"], centres["flehe"]) == ("R4", "R7")

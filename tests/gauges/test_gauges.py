import json
from datetime import datetime, timedelta
from pathlib import Path

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.utils import timezone

from alertplan import environment
from rivers.gauges import pegelonline as client
from rivers.gauges.models import Gauge
from rivers.gauges.nearest import reading_at
from rivers.gauges.tasks import refresh
from rivers.places import Place
from rivers.plan_store import store_plan
from tests.gauges.stand_in import station
from tests.rivers.plans import ELBE, PLANS, RHINE, documents_of

SAMPLES = Path(__file__).parents[3] / "shared" / "samples" / "pegelonline"
needs_samples = pytest.mark.skipif(not SAMPLES.exists(), reason="the samples are absent")


@pytest.fixture
def service(db, clock, pegelonline):
    store_plan(documents_of("elbe"))
    now = timezone.now()
    pegelonline.stations = [
        station("PRELOUC", -220.1, W=(60, "cm", now)),
        station("PIRNA", 34.67, W=(180, "cm", now)),
        station("DRESDEN", 55.63, W=(152, "cm", now), Q=(290, "m³/s", now)),
        station("AKEN", 274.75, W=(1.9, "m+PNP", now), Q=(400, "m³/s", now - timedelta(days=2))),
        station("BARBY", 294.82, W=(48.1, "m+NN", now), Q=(520000, "l/min", now)),
        station("BERNBURG", 36, "SAALE", Q=(90000, "l/s", now)),
        station("KÖLN", 688, "RHEIN", W=(300, "cm", now)),
    ]
    return pegelonline


def answers(river, km, km_system=None):
    reading = reading_at(ELBE, Place(river, km, km_system), now=timezone.now())
    return reading and reading.answers


def test_a_place_gets_the_nearest_gauge_that_has_a_discharge(service):
    refresh()
    assert answers("elbe", 35, "de") == {"gauge": "Dresden", "water_level": 152, "discharge": 290}
    assert answers("elbe", 733, "cz")["gauge"] == "Dresden"
    assert answers("elbe", 947, "cz") == {"gauge": "Prelouc", "water_level": 60}
    assert answers("saale", 30) == {"gauge": "Bernburg", "discharge": 90}
    assert answers("elbe", 150, "de") is answers("havel", 3) is answers("elbe", None) is None
    assert not Gauge.objects.filter(water="RHEIN")


def test_stale_values_strange_units_and_gauges_across_a_mouth_fill_nothing(service):
    refresh()
    assert answers("elbe", 290, "de") == {"gauge": "Aken", "water_level": 190}
    assert answers("elbe", 291, "de") is None


def test_the_service_is_asked_every_ten_minutes_and_only_where_switched_on(
    service, clock, settings
):
    refresh()
    clock.advance(minutes=9)
    refresh()
    assert service.requests == 1
    clock.advance(minutes=1)
    service.stations = [station("DRESDEN", 55.63, W=(160, "cm", timezone.now()))]
    refresh()
    assert [(g.name, g.level, g.discharge) for g in Gauge.objects.all()] == [("Dresden", 160, None)]

    settings.PEGELONLINE_URL = ""
    clock.advance(minutes=11)
    refresh()
    assert (service.requests, answers("elbe", 56, "de")) == (2, None)


@pytest.mark.parametrize(
    ("failure", "cause"),
    [
        ((503, "down"), "status 503"),
        ((200, "<html>maintenance</html>"), "not JSON"),
        ((200, '{"status": 404}'), "no station"),
        ((200, '[{"km": "x"}, 7]'), "no station"),
        ((200, " " * 20_000), "does not end"),
        (None, "could not be reached"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_with_the_service_down_old_values_stay_until_they_are_stale(
    service, clock, caplog, monkeypatch, failure, cause
):
    refresh()
    monkeypatch.setattr(client, "MAX_BYTES", 10_000)
    service.failure = failure
    if failure is None:
        service.stop()
    clock.advance(hours=1)
    refresh()
    assert cause in caplog.text
    assert answers("elbe", 56, "de")["discharge"] == 290
    clock.advance(hours=6)
    assert answers("elbe", 56, "de") == {}


def test_one_bad_station_or_value_costs_only_itself(clock):
    now = timezone.now()
    listed = [
        station("NO KM", None),
        station("N\0L", 1),
        station("AHEAD", 2, W=(100, "cm", now + timedelta(days=1)), Q=(5, "m³/s", now)),
        station("EBB", 3, W=(-20, "cm", now), Q=(-50, "m³/s", now)),
        station("FAULTY", 4, W=(99999, "cm", now), Q=(None, "m³/s", now)),
    ]
    read = [(g.name, g.level, g.discharge) for g in client.read_stations(listed, now=now)]
    assert read == [("Ahead", None, 5), ("Ebb", -20, None), ("Faulty", None, None)]


@pytest.mark.parametrize("url", ["on", "ftp://gauges.example", "https://gauges.example/?a=1"])
def test_a_bad_address_stops_the_start(monkeypatch, url):
    monkeypatch.setenv("ALERTPLAN_PEGELONLINE_URL", url)
    with pytest.raises(ImproperlyConfigured, match="ALERTPLAN_PEGELONLINE_URL"):
        environment.pegelonline_url()


@needs_samples
def test_every_real_station_is_read_and_every_shipped_water_exists(clock):
    listed = json.loads((SAMPLES / "stations.json").read_bytes())
    gauges = client.read_stations(listed, now=timezone.now())
    assert len(gauges) == len(listed)
    wanted = {water.pegelonline for plan in PLANS.values() for water in plan.gauges.values()}
    assert wanted <= {gauge.water for gauge in gauges}


@needs_samples
def test_real_values_each_keep_their_own_age(db, clock, pegelonline):
    store_plan(documents_of("rhine"))
    pegelonline.stations = [json.loads((SAMPLES / "station-koeln.json").read_bytes())]
    clock.move_to(datetime.fromisoformat("2026-10-06T14:00+02:00"))
    refresh()
    reading = reading_at(RHINE, Place("rhine", 690), now=timezone.now())
    assert reading.answers == {"gauge": "Köln", "water_level": 48, "discharge": 577}
    assert reading.level.measured_at - reading.discharge.measured_at == timedelta(hours=4)

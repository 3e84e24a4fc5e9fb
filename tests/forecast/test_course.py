from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rivers.figures import write_hours
from rivers.forecast import jobson
from rivers.forecast.course import Release, Sighting, forecast
from rivers.forecast.flows import Discharge
from rivers.places import Place
from rivers.plan_files import PlanError, build_plan
from tests.rivers.plans import DANUBE, ELBE, PLANS, RHINE, documents_of

USTI, DRESDEN = Place("elbe", 762, "cz"), Place("elbe", 56, "de")
MAGDEBURG = "Magdeburg-Strombrücke"


def at(name, plan=ELBE, place=USTI, **given):
    found = forecast(plan, place, **given)
    return next(arrival for arrival in found.profiles + found.entries if arrival.name == name)


def test_a_tonne_at_usti_passes_magdeburg_as_jobson_has_it():
    arrival = at(MAGDEBURG, flow="MQ", release=Release(1000))
    assert arrival.wave.peak == pytest.approx(106.7, abs=0.05)
    assert arrival.peak_mg_l == pytest.approx(0.0435, abs=0.00005)
    assert arrival.wave.end - arrival.front == pytest.approx(22.6, abs=0.05)


def test_at_high_flow_the_exponent_follows_the_discharge():
    unit_peak = 857 * (54 / 0.89) ** (-0.760 * (1800 / 566) ** -0.079)
    arrival = at(MAGDEBURG, flow="MHQ", release=Release(1000))
    assert arrival.peak_mg_l == pytest.approx(unit_peak / 1800)


@pytest.mark.parametrize("lasting", [0.5, 10, 100])
def test_a_lasting_release_is_the_sum_of_many_sudden_ones(lasting):
    sudden, slow = (
        jobson.wave(95, discharge=566, mean_discharge=566, lasting=h) for h in (0, lasting)
    )
    times = [90 + step / 2 for step in range(300)]
    for hours in times[::10]:
        parts = (sudden.mg_l(1, hours - lasting * (n + 0.5) / 1000) for n in range(1000))
        assert slow.mg_l(1000, hours) == pytest.approx(sum(parts), abs=1e-6)
    assert max(slow.mg_l(1000, hours) for hours in times) <= slow.mg_l(1000, slow.peak) + 1e-12
    assert slow.end == pytest.approx(sudden.end + lasting)
    kg_that_passed = sum(slow.mg_l(1000, hours) for hours in times) * 1800 * 566 / 1000
    assert kg_that_passed == pytest.approx(1000, rel=0.01)


@pytest.mark.rule("EL19")
def test_between_profiles_the_time_follows_the_km_across_both_systems():
    assert at("Dresden", place=Place("elbe", 29, "de"), flow="MQ").front == 7.5
    assert at("E1", flow="MQ").front == pytest.approx(5 + 4 * 7 / 9)


@pytest.mark.rule("EL19")
def test_between_flows_the_time_follows_the_discharge():
    times = [at(MAGDEBURG, flow=Discharge(q, USTI)).front for q in (102, 200, 297, 700, 1500)]
    assert times[::2] == [153, 95, 54]
    assert all(slower > faster for slower, faster in pairwise(times))


def test_above_the_vltava_its_water_is_not_counted():
    place = Place("elbe", 840, "cz")
    assert at("Dresden", place=place, flow=Discharge(104, place)) == at(
        "Dresden", place=place, flow="MQ"
    )


def test_an_unknown_flow_widens_the_range_from_high_to_low_flow():
    arrival = at(MAGDEBURG)
    assert (arrival.earliest, arrival.front, arrival.latest) == (54 * 0.8, 95, 153 * 1.25)


def test_a_flood_beyond_the_table_may_arrive_earlier_than_the_table_can_say():
    arrival = at(MAGDEBURG, flow=Discharge(3000, USTI))
    assert (arrival.front, arrival.earliest) == (54, 54 * 0.8 / 2)
    assert "outside the table" in forecast(ELBE, USTI, flow=Discharge(3000, USTI)).basis[1]


@pytest.mark.parametrize("flow", [Discharge(1, USTI), Discharge(297, Place("ohre", 3))])
def test_an_unbelievable_discharge_or_a_tributarys_is_left_out(flow):
    assert at(MAGDEBURG, flow=flow) == at(MAGDEBURG)


def test_each_centre_below_is_entered_once_on_whichever_bank_is_first():
    entries = forecast(ELBE, USTI, flow="MQ").entries
    assert [(e.name, e.km) for e in entries] == [("E1", 0), ("E2", 172), ("H1", 431), ("E3", 472.5)]
    entries = forecast(RHINE, Place("rhine", 370), flow="MQ").entries
    assert [(e.name, e.km) for e in entries] == [("R4", 437), ("R6", 639.24), ("R7", 857.68)]


def test_a_sighting_moves_the_rest_and_its_pace_stays_within_the_range():
    early = Sighting(DRESDEN, 12)  # the table says 24
    found = forecast(ELBE, USTI, flow="MQ", sighting=early)
    assert found.profiles[0].name == "Torgau"
    arrival = at(MAGDEBURG, flow="MQ", sighting=early)
    assert (arrival.earliest, arrival.front, arrival.latest) == (
        12 + 71 / 2,
        12 + 71,
        12 + 71 * 1.25,
    )


def test_a_sighting_gives_a_wave_from_a_tributary_its_basis():
    arrival = at("Torgau", place=Place("ohre", 50), flow="MQ", sighting=Sighting(DRESDEN, 60))
    assert arrival.front == 86


@pytest.mark.parametrize(
    ("place", "words"),
    [
        (Place("elbe", 623, "de"), "below Geesthacht. The Elbe is tidal there."),
        (Place("elbe", 585, "de"), "below Geesthacht"),
        (Place("elbe", 994, "cz"), "above Němčice. From there, the front takes at least 25 h"),
        (Place("saale", 20), "only for the Elbe. From the mouth, the front takes at least"),
        (Place("other"), "only for the Elbe"),
        (Place("elbe"), "without the km"),
    ],
)
def test_where_there_is_no_basis_it_says_so(place, words):
    found = forecast(ELBE, place)
    assert found.profiles == found.entries == []
    assert found.basis[0].startswith("No basis")
    assert words in " ".join(found.basis)


def test_the_sandoz_wave_lies_well_inside_the_rhines_range():
    for flow in ("MNQ", "MQ", None):
        arrival = at("Lobith", RHINE, Place("rhine", 159), flow=flow)
        assert arrival.earliest < 7.5 * 24 < 8.5 * 24 < arrival.latest


def test_only_the_elbes_table_is_verified():
    places = {ELBE.id: USTI, RHINE.id: Place("rhine", 500), DANUBE.id: Place("danube", 1900)}
    for name, place in places.items():
        found = forecast(PLANS[name], place)
        assert found.unverified == ("unverified" in found.basis[0]) == (name != "elbe")


@settings(derandomize=True, max_examples=60, database=None, deadline=None)
@given(
    st.sampled_from(sorted(PLANS)),
    st.floats(0, 1),
    st.floats(1e-3, 1e5),
    st.one_of(st.just(0), st.floats(0, 8000)),
)
def test_any_wave_keeps_its_order(name, share, discharge, lasting):
    plan = PLANS[name]
    system, kms = next(iter(plan.main.km_systems.items()))
    place = Place(name, kms.from_km + share * (kms.to_km - kms.from_km), system)
    found = forecast(plan, place, flow=Discharge(discharge, place), release=Release(1, lasting))
    for one in found.profiles + found.entries:
        assert 0 < one.earliest <= one.front <= one.latest
        assert one.front < one.wave.peak < one.wave.end
        assert one.peak_mg_l > 0
    assert all(above.front < below.front for above, below in pairwise(found.profiles))


@pytest.mark.parametrize(
    ("hours", "written"),
    [(0.33, "20 min"), (0.999, "1 h"), (8.11, "8.1 h"), (47.6, "2 d 0 h"), (95, "3 d 23 h")],
)
def test_times_are_written_no_finer_than_they_are_known(hours, written):
    assert write_hours(hours) == written


def test_a_commission_loads_its_own_table_or_none():
    documents = documents_of("rhine")
    documents["travel_times"] = {
        "source": {"en": "our tracer study"},
        "margin": {"earliest": 0.9, "latest": 1.1},
        "profiles": [
            {"name": "Basel", "km": 167, "discharge": [500, 1000, 3000]},
            {"name": "Mainz", "km": 498, "hours": [150, 100, 60]},
        ],
    }
    found = forecast(build_plan(documents), Place("rhine", 167), flow="MQ")
    assert [(p.name, p.front) for p in found.profiles] == [("Mainz", 100)]
    assert not found.unverified
    del documents["travel_times"]
    assert "holds no travel times" in forecast(build_plan(documents), Place("rhine", 167)).basis[0]


@pytest.mark.parametrize(
    ("path", "value", "problem"),
    [
        ("travel_times.profiles.2.hours", [432, 23, 14], "at MQ, must be more than at Přelouč"),
        ("travel_times.profiles.2.hours", [432, 68], "must be three numbers"),
        ("travel_times.profiles.2.speed", [1, 2, 3], "needs either hours or speed"),
        ("travel_times.profiles.2.km", 950, "must lie downstream of Přelouč"),
        ("travel_times.profiles.2.km", 5, "km 5 is not between"),
        ("travel_times.profiles.2.discharge", [3, 2, 1], "must rise"),
        ("travel_times.profiles.0.discharge", None, "profiles.0.discharge: is missing"),
        ("travel_times.profiles.0.hours", [1, 1, 1], "times count from here"),
        ("travel_times.profiles.17.hours", [99999, 291, 134], "less than or equal to 10000"),
        ("travel_times.margin.earliest", 1.2, "margin.earliest"),
        ("advice.index.below_mouth_of", "elbe", "elbe has no mouth"),
        ("advice.index.suggests", "note", "note is not a kind of report"),
        ("gauges.elbe.km_system", None, "is missing; the river has cz, de"),
        ("gauges.saale.km_system", "de", "has no system de"),
        ("gauges.oder", {"pegelonline": "ODER"}, "oder: is not in rivers.yaml"),
    ],
)
def test_a_fault_in_the_plans_data_is_named(path, value, problem):
    node = documents = documents_of("elbe")
    *way, last = path.split(".")
    for key in way:
        node = node[int(key) if key.isdigit() else key]
    node[last] = value
    with pytest.raises(PlanError) as refusal:
        build_plan(documents)
    assert refusal.value.problems[0].startswith(f"{way[0]}.yaml: ")
    assert problem in refusal.value.problems[0]

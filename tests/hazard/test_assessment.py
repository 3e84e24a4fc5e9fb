import csv
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from alertplan.reading.numbers import Number
from rivers.hazard.assessment import assess, triggers
from rivers.hazard.index import index_of
from rivers.hazard.spills import Spill
from rivers.places import Place
from rivers.substances.catalogue import lookup
from tests.rivers.plans import DANUBE, ELBE, RHINE

CASES = Path(__file__).parents[1] / "cases" / "water-risk-index.csv"
USTI, KOLIN = Place("elbe", 762, "cz"), Place("elbe", 920.6, "cz")


def spill(amount, unit="kg", hazard_class=None, name="", **more):
    listed = lookup(name) if name else None
    number = None if amount is None else Number(Decimal(str(amount)))
    return Spill(name, number, unit, hazard_class or None, listed, **more)


def says(assessment, words):
    return any(words in reason for reason in assessment.reasons)


@pytest.mark.rule("EL17")
@pytest.mark.parametrize(
    "case", list(csv.DictReader(CASES.read_text("utf-8").splitlines())), ids=lambda c: c["index"]
)
def test_the_index_of_every_case(db, case):
    spilled = spill(case["amount"], case["unit"], case["hazard_class"], case["substance"])
    found = assess(ELBE, USTI, [spilled])
    assert float(found.index.equivalent.log10()) == pytest.approx(float(case["index"]), abs=5e-5)
    assert found.report_due is (case["reaches_2"] == "yes")
    assert found.suggested_kind == ("warning" if found.report_due else None)


@pytest.mark.parametrize(
    ("kg", "shown"),
    [
        (1200, "3.08"),
        (100, "2.00"),
        (98, "1.99"),
        (99, "1.9956"),
        (99.9, "1.9996"),
        (99.999, "1.999996"),
        ("99.9999999999999999999999999999", "1.999999999999"),
        (0.5, "-0.30"),
        (0.999, "-0.0004"),
    ],
)
def test_an_index_just_under_a_whole_number_is_never_rounded_onto_it(kg, shown):
    assert str(index_of([spill(kg)])) == shown


@settings(derandomize=True, max_examples=100, database=None, deadline=None)
@given(st.integers(0, 6), st.integers(-(10**6), 10**6), st.integers(7, 20))
def test_the_index_shown_is_on_the_same_side_of_a_limit_as_the_true_one(limit, offset, digits):
    index = index_of([spill(10**limit + Decimal(offset).scaleb(-digits))])
    assert (float(index.shown) >= limit) == index.reaches(limit) == (offset >= 0)


@pytest.mark.rule("EL17")
def test_several_substances_are_added_before_the_logarithm_is_taken():
    parts = [spill(60, "kg", "3"), spill(400, "l", "2")]
    assert not any(assess(ELBE, USTI, [part]).report_due for part in parts)
    found = assess(ELBE, USTI, parts)
    assert (str(found.index), found.report_due) == ("2.00", True)


@pytest.mark.rule("EL17")
@pytest.mark.parametrize(
    ("place", "due"),
    [
        (KOLIN, False),
        (Place("elbe", 837.3, "cz"), False),
        (Place("elbe", 837.2, "cz"), True),
        (Place("elbe", 700, "de"), True),
        (Place("saale", 10), False),
        (Place("elbe"), True),
        (None, True),
    ],
)
def test_the_elbe_demands_a_report_below_the_vltava_and_suggests_one_elsewhere(place, due):
    found = assess(ELBE, place, [spill(600)])
    assert (found.report_due, found.suggested_kind) == (due, "warning")
    assert says(found, "may be needed all the same") is not due


@pytest.mark.parametrize("spills", [[], [spill(None)], [spill(0)]])
def test_without_an_amount_there_is_no_index_and_no_all_is_well(spills):
    found = assess(ELBE, USTI, spills)
    assert (found.index, found.report_due) == (None, False)
    assert says(found, "may be needed all the same")


def test_the_officers_class_counts_and_the_listed_one_is_named(db):
    found = assess(ELBE, USTI, [spill(1, "t", "1", "Diesel")])
    assert str(found.index) == "1.00"
    assert says(found, "Diesel is listed otherwise: hazard class 2")


@pytest.mark.rule("DA16")
def test_a_class_from_the_starter_list_is_marked_unverified(db):
    found = assess(ELBE, USTI, [spill(1, "t", name="Benzol")])
    assert found.unverified
    assert says(found, "unverified")
    assert not assess(ELBE, USTI, [spill(1, "t", name="Diesel")]).unverified


@pytest.mark.rule("DA10")
@pytest.mark.parametrize(
    ("place", "kg", "due"),
    [
        (Place("danube", 2379), 100, True),
        (Place("danube", 2225.5), 100, True),
        (Place("danube", 2224), 100, False),
        (Place("danube", 1647), 999, False),
        (Place("danube", 1647), 1000, True),
        (Place("tisza"), 100, True),
        (Place("tisza"), 99, False),
    ],
)
def test_the_danubes_limit_rises_with_the_mean_flow_and_is_unverified(place, kg, due):
    found = assess(DANUBE, place, [spill(kg)])
    assert (found.report_due, found.unverified) == (due, True)
    assert "even under the thresholds" in triggers(DANUBE)[0]


@pytest.mark.rule("RH17")
@pytest.mark.parametrize(
    ("kg", "hours", "due"), [(250, 0, False), (251, 0, True), (400, 24, True), (400, 48, False)]
)
def test_on_the_rhine_the_daily_load_decides_and_the_index_only_guides(db, kg, hours, due):
    found = assess(RHINE, Place("rhine", 500), [spill(kg, name="Cyanid", lasting=hours)])
    assert (found.report_due, found.suggested_kind) == (due, "information" if due else None)
    assert says(found, "only a guide")


@pytest.mark.rule("RH17")
def test_a_volume_becomes_a_load_by_its_density(db):
    def due(litres):
        return assess(RHINE, Place("rhine", 500), [spill(litres, "l", name="Benzol")]).report_due

    assert (due(160), due(180)) == (False, True)


@pytest.mark.rule("RH17")
def test_a_substance_without_a_limit_gets_the_groups_to_choose_from():
    found = assess(RHINE, Place("rhine", 500), [spill(1, "t")])
    assert says(found, "> 150 kg")
    assert len(triggers(RHINE)) == 7


@pytest.mark.rule("EL18")
@pytest.mark.parametrize(
    ("km", "value", "due", "kind"),
    [(4, 2501, True, "threshold"), (4, 2500, False, None), (300, 2501, False, "information")],
)
def test_a_threshold_demands_a_message_only_at_its_station(km, value, due, kind):
    sample = Spill("HCB", measured=(Number(Decimal(value)), "µg/kg"))
    found = assess(ELBE, Place("elbe", km, "de"), [sample])
    assert (found.report_due, found.suggested_kind) == (due, kind)

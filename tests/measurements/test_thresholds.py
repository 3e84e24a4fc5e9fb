"""Every limit of the Rhine plan's annex 6 and the Elbe plan's annex 5, under the name printed."""

from decimal import Decimal

import pytest

from alertplan.reading.numbers import read_number
from rivers.thresholds.limits import compare, rounded_beside, threshold_of
from rivers.thresholds.units import convert, read_concentration_unit
from tests.rivers.plans import ELBE, RHINE

RHINE_CONCENTRATIONS = [
    ("pH-Wert", "9.5", ""),
    ("Elektrische Leitfähigkeit", "1000", "µS/cm"),
    ("Arsen", "10", "µg/l"),
    ("Blei", "20", "µg/l"),
    ("Cadmium", "3", "µg/l"),
    ("Chrom gesamt", "50", "µg/l"),
    ("Kupfer", "20", "µg/l"),
    ("Nickel", "20", "µg/l"),
    ("Quecksilber", "1", "µg/l"),
    ("Zink", "500", "µg/l"),
    ("PAK (Einzelstoffe)", "0.1", "µg/l"),
    ("Summe PAK", "0.5", "µg/l"),
    ("Biozide (Einzelstoffe)", "0.3", "µg/l"),
    ("PCB (Einzelstoffe)", "0.1", "µg/l"),
    ("Pflanzenschutzmittel (Einzelstoffe)", "0.3", "µg/l"),
    ("Pharmaka (Einzelstoffe)", "0.3", "µg/l"),
    ("weitere organische Mikroverunreinigungen (Einzelstoffe)", "3", "µg/l"),
    ("Cyanid", "5", "µg/l"),
    ("Chlorid", "300", "mg/l"),
    ("TOC", "15", "mg/l"),
    ("AOX", "25", "µg/l"),
    ("gesamt-γ (ges.-Gamma)", "25", "Bq/l"),
    ("Tritium", "100", "Bq/l"),
]
RHINE_LOWER_LIMITS = [("pH-Wert", "6.5", ""), ("Sauerstoff", "5", "mg/l")]
RHINE_LOADS = [
    ("Arsen", "0.5", "t"),
    ("Blei", "1", "t"),
    ("Cadmium", "0.15", "t"),
    ("Chrom gesamt", "2.5", "t"),
    ("Kupfer", "1", "t"),
    ("Nickel", "1", "t"),
    ("Quecksilber", "50", "kg"),
    ("PAK (Einzelstoffe)", "5", "kg"),
    ("Summe PAK", "25", "kg"),
    ("PCB (Einzelstoffe)", "5", "kg"),
    ("Biozide (Einzelstoffe)", "15", "kg"),
    ("Pflanzenschutzmittel (Einzelstoffe)", "15", "kg"),
    ("Pharmaka (Einzelstoffe)", "15", "kg"),
    ("weitere organische Mikroverunreinigungen (Einzelstoffe)", "150", "kg"),
    ("Cyanid", "250", "kg"),
    ("TOC", "750", "t"),
    ("AOX", "1.25", "t"),
    ("gesamt-γ (ges.-Gamma)", "1250", "GBq"),
    ("Tritium", "5000", "GBq"),
]
ELBE_THRESHOLDS = [
    ("Haloether", "1", "µg/l"),
    ("PCB 153", "800", "µg/kg"),
    ("p,p' DDT", "7000", "µg/kg"),
    ("HCB", "2500", "µg/kg"),
    ("HCBD", "400", "µg/kg"),
]
HAIR = Decimal("1e-9")


def beyond_around(plan, name, limit, unit):
    """Whether a value is beyond: just under the figure, on it, and just over it."""
    return [compare(plan, name, Decimal(limit) + step, unit).exceeded for step in (-HAIR, 0, HAIR)]


@pytest.mark.rule("RH17")
@pytest.mark.parametrize(("name", "limit", "unit"), RHINE_CONCENTRATIONS + RHINE_LOADS)
def test_rhine_upper_limit(name, limit, unit):
    assert beyond_around(RHINE, name, limit, unit) == [False, False, True]


@pytest.mark.rule("RH17")
@pytest.mark.parametrize(("name", "limit", "unit"), RHINE_LOWER_LIMITS)
def test_rhine_lower_limit(name, limit, unit):
    assert beyond_around(RHINE, name, limit, unit) == [True, False, False]


@pytest.mark.rule("EL18")
@pytest.mark.parametrize(("name", "limit", "unit"), ELBE_THRESHOLDS)
def test_elbe_threshold(name, limit, unit):
    assert beyond_around(ELBE, name, limit, unit) == [False, False, True]


@pytest.mark.parametrize(
    ("plan", "printed"),
    [(RHINE, RHINE_CONCENTRATIONS + RHINE_LOWER_LIMITS + RHINE_LOADS), (ELBE, ELBE_THRESHOLDS)],
)
def test_a_plan_has_no_limit_but_those_printed(plan, printed):
    limits = [
        x for p in plan.thresholds.parameters.values() for x in (p.concentration, p.load) if x
    ]
    assert sum((x.above is not None) + (x.below is not None) for x in limits) == len(printed)


def test_the_rhine_judges_daily_means_but_for_gamma_and_the_elbe_each_value():
    def bases(plan):
        limits = {key: threshold_of(plan, key).limit for key in plan.thresholds.parameters}
        return {key: (limit.basis, limit.hours) for key, limit in limits.items()}

    rhine = bases(RHINE)
    assert rhine.pop("gamma") == ("duration", 2)
    assert set(rhine.values()) == {("daily_mean", None)}
    assert set(bases(ELBE).values()) == {("value", None)}


@pytest.mark.parametrize(
    ("value", "typed", "same", "unit"),
    [
        ("0.003", "mg/L", "3", "µg/l"),
        ("100", "ng/l", "0.1", "µg/l"),
        ("3", "mg/m³", "3", "µg/l"),
        ("5", "mg O2/l", "5", "mg/l"),
        ("100", "mS/m", "1000", "µS/cm"),
        ("1000", "uS/cm", "1", "mS/cm"),
        ("2.5", "mg/kg TS", "2500", "µg/kg"),
        ("800", "ng/g", "800", "µg/kg"),
        ("100000", "Bq/m3", "100", "Bq/l"),
        ("7", "-", "7", ""),
    ],
)
def test_units_convert_exactly(value, typed, same, unit):
    assert convert(Decimal(value), read_concentration_unit(typed), unit) == Decimal(same)


def test_a_load_converts_too():
    assert beyond_around(RHINE, "Cadmium", "150", "kg") == [False, False, True]
    assert beyond_around(RHINE, "Tritium", "5", "TBq") == [False, False, True]


def test_water_and_sediment_are_never_compared():
    assert compare(ELBE, "HCB", Decimal(9000), "µg/l") is None
    assert compare(RHINE, "Blei", Decimal(9000), "mg/kg") is None


@pytest.mark.parametrize(
    ("name", "typed", "is_beyond"),
    [
        ("Cadmium", "<5", False),
        ("Cadmium", ">3", True),
        ("Cadmium", ">2", False),
        ("Cadmium", "≥3", False),
        ("Cadmium", "ca. 4", True),
        ("Sauerstoff", "<5000", True),
        ("Sauerstoff", "≤5000", False),
        ("Sauerstoff", ">1", False),
    ],
)
def test_a_bound_is_beyond_a_limit_only_if_all_that_it_allows_is(name, typed, is_beyond):
    assert compare(RHINE, name, read_number(typed), "µg/l").exceeded is is_beyond


def test_a_single_substance_takes_its_groups_limit_as_unverified():
    found = compare(RHINE, "330-54-1", Decimal("0.4"), "µg/l")
    assert (found.threshold.name, found.threshold.group) == ("Diuron", "pesticide")
    assert found.exceeded
    assert found.threshold.unverified


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        ("2.999961", "2.99996"),
        ("3.000012", "3.00001"),
        ("2.99874", "2.9987"),
        ("1.234567", "1.23"),
        ("1234.4", "1234"),
    ],
)
def test_a_mean_is_never_rounded_onto_its_limit(value, shown):
    assert rounded_beside(threshold_of(RHINE, "cadmium").limit, Decimal(value)) == Decimal(shown)

import csv
import re
from itertools import combinations
from pathlib import Path

import pytest

from rivers.forecast.course import forecast
from rivers.forecast.flows import Discharge
from rivers.forecast.table import table_of
from rivers.places import Place, position
from rivers.schema.travel_times import FLOWS
from tests.rivers.plans import ELBE

TESTS = Path(__file__).parents[1]
ROWS = list(csv.DictReader((TESTS / "cases" / "elbe-travel-times.csv").read_text().splitlines()))
SOURCE = TESTS.parents[1] / "shared" / "sources" / "elbe-iwape-2018.txt"

pytestmark = pytest.mark.rule("EL19")


def place(row):
    return Place("elbe", float(row["km"]), row["km_system"])


def hours(row, flow):
    return int(row[f"{flow}_days"] or 0) * 24 + int(row[f"{flow}_hours"] or 0)


def fronts(row, flow):
    return {p.km: p.front for p in forecast(ELBE, place(row), flow=flow).profiles}


def test_usti_to_magdeburg_takes_95_hours_at_mean_flow():
    profiles = forecast(ELBE, Place("elbe", 762, "cz"), flow="MQ").profiles
    assert {p.name: p.front for p in profiles}["Magdeburg-Strombrücke"] == 95


@pytest.mark.parametrize("flow", FLOWS)
@pytest.mark.parametrize("row", ROWS[1:], ids=lambda row: row["km"])
def test_every_time_of_the_annex(row, flow):
    assert fronts(ROWS[0], flow)[float(row["km"])] == hours(row, flow)


@pytest.mark.parametrize("flow", FLOWS)
@pytest.mark.parametrize("row", ROWS[:-1], ids=lambda row: row["km"])
def test_every_discharge_of_the_annex_stands_for_its_flow(row, flow):
    discharge = float(row[f"{flow}_discharge"])
    assert table_of(ELBE).discharge(position(ELBE, place(row)), FLOWS.index(flow)) == discharge
    assert fronts(row, Discharge(discharge, place(row))) == fronts(row, flow)


@pytest.mark.parametrize("flow", FLOWS)
def test_between_any_two_profiles_the_time_is_their_difference(flow):
    found = {row["km"]: fronts(row, flow) for row in ROWS}
    for above, below in combinations(ROWS, 2):
        assert found[above["km"]][float(below["km"])] == hours(below, flow) - hours(above, flow)


@pytest.mark.skipif(not SOURCE.exists(), reason="the plan's text is not beside this checkout")
def test_the_cases_are_the_figures_of_the_published_annex():
    annex = re.sub("</?b>", "", SOURCE.read_text("utf-8")).partition("Fluss-km*")[2]
    lines = [line.split("\t") for line in annex.splitlines() if re.match(r"\d+\t", line)]
    printed = [[c.replace(",", ".") for c in (km, *rest) if c.strip("-")] for km, _, *rest in lines]
    assert printed == [list(filter(None, row.values()))[1:] for row in ROWS]
    assert len(printed) == 18

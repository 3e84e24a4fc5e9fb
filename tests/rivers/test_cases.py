"""Every row of tests/cases/*-routing.csv."""

import csv
from pathlib import Path

import pytest

from tests.rivers.plans import DANUBE, ELBE, RHINE, codes, routed


def cases(plan):
    with (Path(__file__).parents[1] / "cases" / f"{plan}-routing.csv").open() as file:
        rows = list(csv.DictReader(file))
    return pytest.mark.parametrize("row", rows, ids=lambda row: "-".join([*row.values()][:4]))


def route_of(plan, row):
    where = {key: row.get(key) for key in ("km", "km_system", "bank")}
    return routed(plan, row["sender"], row["river"], kind=row["kind"], **where)


@pytest.mark.rule("RH2", "RH3", "RH4")
@cases("rhine")
def test_the_rhine_routes_as_worked_out(row):
    found = route_of(RHINE, row)
    assert (codes(found.to), codes(found.copy)) == (row["to"], row["copy"])
    assert not found.needs_choice


@pytest.mark.rule("EL3", "EL4", "EL5", "EL7")
@cases("elbe")
def test_the_elbe_routes_as_worked_out(row):
    found = route_of(ELBE, row)
    for column in ("to", "copy", "optional", "relay"):
        assert codes(getattr(found, column)) == row[column], column
    assert not found.needs_choice


@pytest.mark.rule("DA4", "DA7")
@cases("danube")
def test_the_danube_routes_by_its_tables(row):
    found = route_of(DANUBE, row)
    assert codes(found.to) == row["to"]
    assert found.copy == ("ICPDR",)
    assert found.notes == ()

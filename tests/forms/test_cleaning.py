import json

import pytest
from django.core.exceptions import ValidationError
from hypothesis import given, settings
from hypothesis import strategies as st

from forms_templates.cleaning import default_title, still_open
from forms_templates.definitions import form_for
from forms_templates.filling import fill
from forms_templates.renderings.text import render_text
from tests.forms.samples import (
    FULL,
    LEAST,
    PROFILES,
    clean,
    example,
    heading,
    kinds,
    refusals,
    version,
)


def substance(**answers):
    return LEAST["rhine"] | {"substances": [answers]}


@pytest.mark.rule("DA2")
@pytest.mark.parametrize("plan", LEAST)
def test_the_water_and_a_km_or_place_are_enough_and_the_time_is_now(plan):
    report = clean(plan, LEAST[plan])
    assert report.items() >= LEAST[plan].items()
    assert report["observed_at"] == "2026-11-01T09:30:00+00:00"


@pytest.mark.parametrize(("plan", "kind"), kinds())
def test_a_stored_report_is_json_and_cleans_to_itself(plan, kind):
    report = json.loads(json.dumps(clean(plan, example(plan, kind), kind)))
    assert clean(plan, report, kind) == report
    assert clean(plan, {}, kind, base=report) == report


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ({"amount": "1,5", "unit": "Tonnen"}, {"amount": 1.5, "unit": "t"}),
        ({"amount": "ca. 1 000 l"}, {"amount": 1000, "unit": "l", "amount_qualifier": "ca."}),
        ({"amount": "12 m³", "unit": "cbm"}, {"amount": 12, "unit": "m3"}),
        ({"amount": "1e3", "unit": "kg"}, {"amount": 1000, "unit": "kg"}),
        ({"amount": 0, "unit": "kg"}, {"amount": 0, "unit": "kg"}),
        ({"duration": "2 Stunden"}, {"duration": 2}),
        ({"cas": "71432", "un_number": "UN 1114"}, {"cas": "71-43-2", "un_number": "1114"}),
        ({"hazard_class": 2}, {"hazard_class": "2"}),
        ({"name": " Die\x00sel\n(rot) "}, {"name": "Diesel (rot)"}),
    ],
)
def test_values_are_read_as_people_type_them(typed, stored):
    assert clean("rhine", substance(**typed))["substances"] == [stored]


def test_a_place_and_a_local_time_are_read_as_typed():
    typed = {"river": "Labe", "km": "km 920,6", "observed_at": "9. 1. 2006 4h42", "odour": "ano"}
    assert clean("elbe", typed) == {
        "river": "elbe",
        "km": 920.6,
        "km_system": "cz",
        "observed_at": "2006-01-09T03:42:00+00:00",
        "odour": True,
    }


@pytest.mark.parametrize(
    ("given", "path", "cause"),
    [
        ({"km": 1200}, "km", "not on the river"),
        ({"km": None}, "km", "kilometre or the name"),
        ({"km": True}, "km", "not a number"),
        ({"river": None}, "river", "which water"),
        ({"river": ["rhine"]}, "river", "as text"),
        ({"river": "other"}, "water_name", "is called"),
        ({"observed_at": "2026-11-01T09:40:00Z"}, "observed_at", "in the future"),
        ({"observed_at": "25.10.2026 02:30"}, "observed_at", "came twice"),
        ({"remark": "x"}, "remark", "Did you mean remarks"),
        ({"not_known": "km"}, "not_known", "list"),
        ({"remarks": "x" * 10_001}, "remarks", "Shorten it to 10000"),
        ({"remarks": "x\n" * 301}, "remarks", "300 lines"),
        ({"place": "x" * 301}, "place", "Shorten it to 300"),
        ({"event": ["Accident"] * 101}, "event", "at most 100"),
        ({"fish_kill": "some"}, "fish_kill", "true, false"),
        ({"discharge": "5 l/s"}, "discharge", "m³/s"),
        ({"substances": "Diesel"}, "substances", "a list"),
        ({"substances": [{"name": "x"}] * 21}, "substances", "at most 20"),
        (substance(amount="1.000", unit="t"), "substances.0.amount", "two numbers"),
        (substance(amount=-1, unit="t"), "substances.0.amount", "less than zero"),
        (substance(amount=12), "substances.0.unit", "needs a unit"),
        (substance(amount="12 kg", unit="t"), "substances.0.unit", "Make them agree"),
        (substance(amount=1, unit="t", amount_qualifier="1"), "substances.0.amount_qualifier", "≤"),
        (substance(hazard_class=-1), "substances.0.hazard_class", "1, 2, 3, none"),
        (substance(cas="71-43-3"), "substances.0.cas", "digit"),
        (substance(colour="red"), "substances.0.colour", "no such field"),
    ],
)
def test_bad_input_is_refused_at_its_field_with_the_cause(given, path, cause):
    found = refusals("rhine", LEAST["rhine"] | given)
    assert list(found) == [path]
    assert cause in found[path]


def test_all_refusals_come_at_once():
    given = {"river": "rhine", "km": 5000, "bank": "up", "observed_at": "soon", "colour": 1}
    given["substances"] = [{}, {"amount": "much"}]
    assert refusals("rhine", given).keys() == {
        "km",
        "bank",
        "observed_at",
        "colour",
        "substances.1.amount",
    }


def test_an_unknown_kind_and_a_report_that_is_no_mapping_are_refused():
    assert "warning" in refusals("danube", {}, "threshold")["kind"]
    assert list(refusals("danube", [])) == ["report"]


def test_an_unlisted_water_keeps_its_name_and_where_it_flows():
    typed = {"river": "Other", "water_name": "Saalbach", "flows_into": "Rhein", "place": "Bruchsal"}
    report = clean("rhine", typed)
    assert (report["water_name"], report["flows_into"]) == ("Saalbach", "rhine")


@pytest.mark.rule("RH7")
def test_not_known_is_stored_apart_so_that_a_number_is_always_a_number():
    given = {"river": "rhine", "place": "Basel", "km": "?", "bank": "unknown", "odour": "inconnu"}
    report = clean("rhine", given | {"substances": [{"name": "Kyanid", "amount": "unbekannt"}]})
    assert report["not_known"] == ["km", "bank", "odour"]
    assert not report.keys() & {"km", "bank", "odour"}
    assert report["substances"] == [{"name": "Kyanid", "not_known": ["amount"]}]


@pytest.mark.rule("RH7")
def test_what_is_still_open_is_sections_a_to_f_less_what_is_answered_or_not_known():
    def still(given):
        return still_open(version("rhine"), "warning", clean("rhine", LEAST["rhine"] | given))

    assert {line[:3] for line in still({})} == {"(B)", "(C)", "(D)", "(E)", "(F)"}
    assert "(E) Odour" in still({})
    assert "(E) Odour" not in still({"odour": "unknown"})
    assert "(E) Dead fish" not in still({"fish_kill": False})
    assert "(D) Amount released (Benzol)" in still(
        {"substances": [{"name": "Benzol"}, {"cas": "71432"}]}
    )
    assert not [line for line in still({"substances": "unknown"}) if line.startswith("(D)")]


def test_a_follow_up_gives_only_what_changed_and_null_clears():
    first = clean("rhine", FULL["rhine"])
    second = clean("rhine", {"km": 430, "gauge": None, "odour": True, "bank": "?"}, base=first)
    expected = first | {"km": 430, "odour": True, "not_known": ["bank"]}
    assert second == {k: v for k, v in expected.items() if k not in ("gauge", "bank")}


@pytest.mark.parametrize("row", [{"name": "DIESEL", "amount": 20}, {"amount": 20}])
def test_a_substance_keeps_its_other_answers_but_not_the_old_amounts_qualifier(row):
    second = clean("rhine", {"substances": [row]}, base=clean("rhine", FULL["rhine"]))
    assert second["substances"] == [{"name": "Diesel", "unit": "m3", "duration": 1.5} | row]


def test_another_substance_inherits_nothing():
    first = clean("rhine", FULL["rhine"])
    given = {"substances": [{"name": "Toluol"}, {"name": "Diesel"}]}
    assert clean("rhine", given, base=first)["substances"] == [
        {"name": "Toluol"},
        first["substances"][0],
    ]


def test_a_km_does_not_carry_over_to_another_water_nor_a_system_to_another_km():
    first = clean("elbe", FULL["elbe"])
    assert not clean("elbe", {"river": "vltava"}, base=first).keys() & {"km", "km_system", "bank"}
    assert clean("elbe", {"river": "Labe"}, base=first) == first
    assert clean("elbe", {"km": 20}, base=first)["km_system"] == "de"


def test_an_answer_that_belongs_to_one_kind_does_not_carry_over_to_another():
    first = clean("elbe", LEAST["elbe"] | {"expected_arrival_at": "06.11.2026 12:00"})
    assert clean("elbe", {}, base=first)["expected_arrival_at"] == "2026-11-06T11:00:00+00:00"
    assert "expected_arrival_at" not in clean("elbe", {}, "information", base=first)


def test_an_all_clear_needs_its_ground_and_a_stretch_that_runs_downstream():
    assert list(refusals("rhine", {"reason": "Over"}, "all_clear")) == ["ground"]
    assert list(refusals("rhine", {"ground": "unknown"}, "all_clear")) == ["ground"]
    ground = {"ground": "moved_on"}
    assert list(refusals("rhine", ground | {"to_km": 2000}, "all_clear")) == ["to_km"]
    assert list(refusals("elbe", ground | {"from_km": 800, "to_km": 900}, "all_clear")) == ["to_km"]
    assert list(refusals("danube", ground | {"to_km": 900}, "all_clear")) == ["to_km"]


def test_one_end_of_a_cleared_stretch_settles_the_km_system_of_the_other():
    given = {"ground": "moved_on", "from_km": 727, "to_km": "727,5"}
    assert clean("elbe", given, "all_clear", sender="E3")["km_system"] == "de"
    assert list(refusals("elbe", given, "all_clear", sender="E2")) == ["km_system"]
    assert clean("elbe", given | {"from_km": 400}, "all_clear", sender="E2")["km_system"] == "de"


@pytest.mark.parametrize(
    ("plan", "kind", "given", "paths"),
    [
        ("rhine", "note", {"remarks": " \x00"}, ["remarks"]),
        ("danube", "informal", {}, ["remarks"]),
        ("rhine", "search_reply", {}, ["source_found"]),
        ("elbe", "threshold", LEAST["elbe"], ["station", "thresholds"]),
        ("elbe", "model_results", {"profiles": [{"name": "Torgau"}]}, ["profiles"]),
        ("elbe", "model_results", {"profiles": PROFILES * 2}, ["profiles.1.name"]),
        ("elbe", "model_results", {"profiles": [{"name": "Bonn", "km": 1}]}, ["profiles.0.name"]),
    ],
)
def test_each_kind_needs_its_own_answer(plan, kind, given, paths):
    assert list(refusals(plan, given, kind)) == paths


def test_the_default_title_is_substance_and_place():
    plan = version("rhine").plan
    assert default_title(plan, clean("rhine", FULL["rhine"])) == "Diesel, Benzol, Ludwigshafen"
    assert default_title(plan, clean("rhine", LEAST["rhine"])) == "Rhein km 424.5"
    long = default_title(plan, clean("rhine", substance(name="Chlor" * 60)))
    assert long.startswith("ChlorChlor")
    assert long.endswith("…, Rhein km 424.5")


SCALARS = st.one_of(
    st.sampled_from([None, True, "unknown", "?", "", "other", "12 t", "1.000", "left", "cz", 727]),
    st.integers(),
    st.floats(),
    st.text(st.characters(), max_size=8),
)
JSON = st.recursive(SCALARS, lambda inner: st.lists(inner, max_size=2), max_leaves=3)


@pytest.mark.parametrize("kind", ["warning", "all_clear", "model_results"])
@settings(derandomize=True, database=None, deadline=None, max_examples=150)
@given(data=st.data())
def test_any_json_is_refused_or_makes_a_report_that_can_be_stored_and_written(kind, data):
    form = form_for(version("elbe"), kind)

    def answers(list_key):
        names = [name for field in form.fields_of(list_key) for name in field.names]
        return st.dictionaries(st.sampled_from([*names, "not_known", "name"]), JSON, max_size=2)

    changed = data.draw(answers(""))
    changed |= {key: data.draw(st.lists(answers(key), max_size=2)) for key in form.list_keys}
    base = clean("elbe", example("elbe", kind), kind)
    try:
        report = clean("elbe", changed, kind, base=base)
    except ValidationError as refusal:
        said = " ".join(refusal.messages)
    else:
        assert "\\u0000" not in json.dumps(report, allow_nan=False)
        said = render_text(fill(version("elbe"), heading("elbe", kind), report, previous=base))
    assert said.encode()

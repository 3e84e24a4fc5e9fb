import re
import shutil
from functools import reduce
from operator import getitem
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rivers.plan_files import PlanError, build_plan, read_folder, shipped_folders
from rivers.plan_yaml import read_yaml
from rivers.schema.plan import Plan
from tests.rivers.plans import PLANS, RHINE, documents_of, parsed_once, routed  # noqa: F401

GONE = object()
DOCS = Path(__file__).parents[2] / "docs"
GUIDE = "".join((DOCS / f"{p}.md").read_text("utf-8") for p in ("writing-a-plan", "plan-advice"))


def changed(plan, path, value):
    documents = documents_of(plan)
    *parents, last = path
    parent = reduce(getitem, parents, documents)
    if value is GONE:
        del parent[last]
    else:
        parent[last] = value
    return documents


@pytest.fixture
def folder(tmp_path):
    (rhine,) = (folder for folder in shipped_folders() if folder.name == "rhine")
    return Path(shutil.copytree(rhine, tmp_path / "rhine", ignore=shutil.ignore_patterns("forms")))


# fmt: off
FAULTS = [
    ("rhine", "routing", GONE, "routing.yaml: (file): is missing"),
    ("rhine", "centres", ["R1"], "centres.yaml: (file): must be keys with values"),
    ("rhine", "plan.format", 2, "plan.yaml: format: Input should be 1"),
    ("rhine", "plan.time_zone", "Mars/Base", "plan.yaml: time_zone: Mars/Base is not a time zone"),
    ("rhine", "plan.main_river", "nile", "plan.yaml: main_river: nile is not in rivers.yaml"),
    ("rhine", "plan.secretariat", "R1", "plan.yaml: secretariat: R1 is not of the kind"),
    ("rhine", "centres.R1.citty", "Basel", "centres.yaml: R1.citty: is not a known key"),
    ("rhine", "centres.R2.language", "FR", "centres.yaml: R2.language: must be a language code"),
    ("rhine", "centres.R 8", {"name": "New"}, "centres.yaml: R 8: must be a code"),
    ("rhine", "centres.r1", {"name": "Twin"}, "centres.yaml: r1: differs from R1 only in case"),
    ("rhine", "centres.R8", {"name": "New"}, "centres.yaml: R8: has no stretch"),
    ("rhine", "routing.copies", ["X"], "routing.yaml: copies: X is not in centres.yaml"),
    ("rhine", "routing.strategy", "pigeon", "routing.yaml: (file): Input tag 'pigeon'"),
    ("rhine", "procedure.kinds.note.copies", ["X"], "procedure.yaml: kinds.note.copies: X is not"),
    ("rhine", "procedure.kinds.all_clear.to", GONE, "procedure.yaml: kinds.all_clear.to: is"),
    ("rhine", "procedure.kinds.note.copy_audience", "route",
     "procedure.yaml: kinds.note.copy_audience: must be one of"),
    ("rhine", "procedure.reference", "{year}/{code:3d}/{number}", "procedure.yaml: reference: "),
    ("rhine", "procedure.reference", "{year}/{city}/{city}/{number}",
     "procedure.yaml: reference: could give more than 200"),
    ("rhine", "procedure.confirmation.within_hours", "inf", "procedure.yaml: confirmation.within_"),
    ("rhine", "procedure.search.remind_every_hours", 1e9, "procedure.yaml: search.remind_every_"),
    ("rhine", "procedure.ending.remind_holder_every_hours", 8785, "procedure.yaml: ending.remind_"),
    ("rhine", "rivers.rhine.stretches.left.1.from_km", 200,
     "rivers.yaml: rhine.stretches.left.1: a gap lies above km 200"),
    ("rhine", "rivers.rhine.stretches.left.4", GONE,
     "rivers.yaml: rhine.stretches.left: a gap lies between the last stretch and the end"),
    ("rhine", "rivers.rhine.stretches.left.1.to_km", 100,
     "rivers.yaml: rhine.stretches.left.1: to_km must lie downstream"),
    ("rhine", "rivers.rhine.stretches.left.1.centre", "S",
     "rivers.yaml: rhine.stretches.left.1.centre: S is not an alert centre"),
    ("rhine", "rivers.main.mouth.km", 4966, "rivers.yaml: main.mouth: km 4966 is not between"),
    ("rhine", "rivers.main.mouth", GONE, "rivers.yaml: main.mouth: is missing"),
    ("rhine", "rivers.main.aliases", ["Rijn"], "rivers.yaml: main: the name Rijn already stands"),
    ("rhine", "rivers.saar.flows_into", "saar", "rivers.yaml: saar.flows_into: runs in a circle"),
    ("elbe", "centres.LHW.serves", GONE, "centres.yaml: LHW.serves: is missing"),
    ("elbe", "centres.H1.city", "Dresden", "procedure.yaml: reference: {city} needs a different"),
    ("elbe", "rivers.elbe.km_systems.de.starts_at", 5, "rivers.yaml: elbe.km_systems.de.starts_at"),
    ("elbe", "rivers.saale.mouth.km_system", GONE, "rivers.yaml: saale.mouth.km_system: is"),
    ("elbe", "routing.links.H1", GONE, "routing.yaml: links.H1: is missing"),
    ("elbe", "routing.links.E1.too", [], "routing.yaml: links.E1.too: is not a known key"),
    ("elbe", "routing.links.E1.hands_over_to", GONE, "routing.yaml: links.E1.hands_over_to: is"),
    ("elbe", "routing.links.E1.relays_from", ["S"],
     "routing.yaml: links.E1.relays_from: S does not send to E1"),
    ("danube", "routing.downstream.PIAC-DE.nile", ["PIAC-AT"],
     "routing.yaml: downstream.PIAC-DE.nile: nile is not in rivers.yaml"),
    ("danube", "routing.upstream.PIAC-DE.inn", ["PIAC-XX"],
     "routing.yaml: upstream.PIAC-DE.inn: PIAC-XX is not in centres.yaml"),
]
# fmt: on


@pytest.mark.parametrize(("plan", "key", "value", "problem"), FAULTS, ids=[f[3] for f in FAULTS])
def test_a_fault_is_named_by_file_and_key(plan, key, value, problem):
    path = [int(part) if part.isdigit() else part for part in key.split(".")]
    with pytest.raises(PlanError) as error:
        build_plan(changed(plan, path, value))
    assert any(found.startswith(problem) for found in error.value.problems), error.value.problems


def test_centres_that_relay_to_each_other_are_refused():
    documents = documents_of("elbe")
    documents["routing"]["links"]["E2"]["relays_from"] = ["H1"]
    documents["routing"]["links"]["H1"]["relays_from"] = ["E2"]
    with pytest.raises(PlanError, match=r"routing.yaml: links.\w+.relays_from: runs in a circle"):
        build_plan(documents)


def paths_in(value, path=()):
    children = value.items() if isinstance(value, dict) else ()
    for key, child in enumerate(value) if isinstance(value, list) else children:
        yield (*path, key)
        yield from paths_in(child, (*path, key))


@pytest.mark.parametrize("name", PLANS)
@settings(derandomize=True, deadline=None, max_examples=60, database=None)
@given(data=st.data())
def test_any_one_slip_is_refused_by_file_or_leaves_a_plan_that_routes(name, data):
    own_files = {k: v for k, v in documents_of(name).items() if not k.startswith("forms/")}
    path = data.draw(st.sampled_from(list(paths_in(own_files))))
    value = data.draw(st.sampled_from([GONE, None, "", "x", -1, 0, 5000, [], {}, ["x"], True]))
    problems = []
    try:
        plan = build_plan(changed(name, path, value))
    except PlanError as error:
        problems = error.problems
    else:
        assert all(routed(plan, plan.alert_centres[0], river).to for river in plan.rivers)
    assert all(re.match(r"(translations/)?\w+\.yaml: .+: .+", problem) for problem in problems)


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        (b"R1: {name: a}\nR1: {name: b}\n", "centres.yaml: R1: is given a second time on line 2"),
        (b"R1:\n  city: a\n  city: b\n", "centres.yaml: R1.city: is given a second time on line 3"),
        (b"R1:\n\tname: a\n", "centres.yaml: line 2: found character"),
        ("R3: {city: Göppingen}".encode("cp1252"), "centres.yaml: (file): is not UTF-8 text"),
        (b"", "centres.yaml: (file): is empty"),
        (b"R1: &a [*a]", "centres.yaml: (file): holds too many values"),
        (b"#" * 1_000_001, "centres.yaml: (file): is larger than"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_is_named_with_the_cause(folder, content, problem):
    (folder / "centres.yaml").write_bytes(content)
    with pytest.raises(PlanError, match=re.escape(problem)):
        read_folder(folder)


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(PlanError, match="is not a folder"):
        read_folder(tmp_path / "nile")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_saved_on_windows_give_the_same_plan(folder, encoding):
    for file in folder.glob("*.yaml"):
        file.write_text(file.read_text("utf-8"), encoding, newline="\r\n")
    assert build_plan(read_folder(folder)).model_dump() == RHINE.model_dump()


def test_forms_are_read_under_their_relative_names(folder):
    (folder / "forms").mkdir()
    (folder / "forms" / "report.yml").write_text("title: Report")
    assert read_folder(folder)["forms/report"] == {"title": "Report"}


def test_words_that_yaml_would_turn_into_something_else_stay_as_written():
    written = b"{NO: no, 1: 1:30, day: 2024-01-01, km: 010, flag: true, <<: {km: 2, more: 1.5}}"
    assert read_yaml(written) == {
        "NO": "no", "1": "1:30", "day": "2024-01-01", "km": 10, "flag": True, "more": 1.5,
    }  # fmt: skip


def test_the_plan_in_the_guide_loads_and_routes(tmp_path):
    for text, name in re.findall(r"```yaml\n(# (\w+\.yaml)\n.*?)```", GUIDE, re.S):
        (tmp_path / name).write_text(text)
    found = routed(build_plan(read_folder(tmp_path)), "UP", "Kleine Aa")
    assert (found.to, found.copy) == (("DOWN",), ("SEC",))


def test_the_guide_explains_every_key():
    schema = Plan.model_json_schema()
    keys = {
        key for model in (schema, *schema["$defs"].values()) for key in model.get("properties", ())
    }
    explained = set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", GUIDE))))
    assert keys - explained == set()

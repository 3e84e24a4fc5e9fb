import shutil

import pytest
from django.core.management import CommandError, call_command

from forms_templates import plan_loading
from rivers.corrections.items import items_of
from rivers.plan_files import shipped_folders
from rivers.plan_store import current_version, store_plan
from tests.rivers.plans import documents_of, parsed_once  # noqa: F401
from tests.timeline import addressed

LIMIT = "/plan/stretch.left.R5.1/"


def save(desk, url, **values):
    """Fill in the form as it is shown, and press its button until it is stored."""
    form = desk.browser.get(url).context["form"]
    typed = {name: form.initial.get(name, "") for name in form.fields} | values
    page = desk.browser.post(url, typed)
    if page.status_code == 200 and "previewed" in page.context:
        page = desk.browser.post(url, typed | {"previewed": page.context["previewed"]})
    return page


@pytest.fixture
def edition(tmp_path, monkeypatch):
    """The shipped Rhine plan as a later release would bring it."""
    [shipped] = (folder for folder in shipped_folders() if folder.name == "rhine")
    folder = shutil.copytree(shipped, tmp_path / "rhine")
    monkeypatch.setattr(plan_loading, "shipped_folders", lambda: [folder])

    def change(name, old, new):
        text = (folder / name).read_text()
        assert old in text
        (folder / name).write_text(text.replace(old, new))
        return folder

    return change


def test_a_moved_limit_shows_its_routing_first_and_then_holds(rhine):
    before = rhine.R5.warns(km=645, bank="left")
    page = rhine.S.browser.post(LIMIT, {"to_km": "650,5", "centre": "R5", "version": 1})
    assert [
        (e.where, e.before.responsible, e.after.responsible) for e in page.context["effects"]
    ] == [
        ("Rhine, km 642.23–650.5, left bank", ("R6",), ("R5",)),
        ("Rhine, km 642.23–650.5, right bank", ("R6",), ("R6",)),  # which now warns R5
    ]
    assert current_version("rhine").number == 1

    save(rhine.S, LIMIT, to_km="650,5", is_checked="on", reason="State border survey")
    left = current_version("rhine").plan.main.stretches["left"]
    assert [(s.to_km, s.unverified) for s in left if s.centre == "R5"] == [(650.5, False)]
    assert [s.from_km for s in left if s.centre == "R6"] == [650.5]
    assert before.plan.main.stretches["left"][2].to_km == 642.23
    assert "642.23 → 650.5" in rhine.R1.browser.get("/plan/").text
    assert "R5" in addressed(rhine.R6.warns(km=645, bank="left"))


def test_the_preview_names_a_limit_to_the_metre(rhine):
    page = rhine.S.browser.post(LIMIT, {"to_km": "640,1250", "centre": "R5", "version": 1})
    assert page.context["effects"][0].where == "Rhine, km 640.1250–642.23, left bank"


def test_a_stretch_is_given_to_another_centre_and_keeps_its_address(rhine, edition):
    plan_loading.load_plan(plan_loading.shipped_folders()[0])
    page = rhine.S.browser.post(LIMIT, {"to_km": "642.23", "centre": "R6", "version": 2})
    first = page.context["effects"][0]
    assert (first.before.responsible, first.after.responsible) == (("R5",), ("R6",))
    assert "Nothing is stored yet" in page.text

    save(rhine.S, LIMIT, centre="R6")
    assert "R5" not in addressed(rhine.R6.warns(km=640, bank="left"))
    assert "R5 Koblenz → R6 Düsseldorf" in rhine.R1.browser.get("/plan/").text
    save(rhine.S, "/plan/stretch.left.R6.1/", to_km="866")
    edition("procedure.yaml", "within_hours: 1", "within_hours: 2")
    [upgraded] = plan_loading.load_shipped_plans()
    assert upgraded.plan.procedure.confirmation.within_hours == 2
    left = [(s.centre, s.to_km) for s in upgraded.plan.main.stretches["left"]]
    assert left[2:4] == [("R6", 642.23), ("R6", 866)]

    save(rhine.S, LIMIT, centre="R5")
    assert current_version("rhine").plan.main.stretches["left"][2].centre == "R5"


def test_no_centre_loses_its_only_stretch_and_no_other_organisation_gets_one(rhine):
    save(rhine.S, "/plan/stretch.left.R7.1/", centre="R6")
    assert "has no stretch" in save(rhine.S, "/plan/stretch.right.R7.1/", centre="R6").text
    assert "centre" in save(rhine.S, LIMIT, centre="S").context["form"].errors


def test_a_correction_never_moves_to_another_stretch_of_its_centre(rhine, edition, caplog):
    plan_loading.load_plan(plan_loading.shipped_folders()[0])
    save(rhine.S, LIMIT, centre="R4")
    corrected = current_version("rhine")
    edition(
        "rivers.yaml",
        "{centre: R1, from_km: 0, to_km: 168.39",
        "{centre: R5, from_km: 0, to_km: 168.39",
    )
    assert plan_loading.load_shipped_plans() == [corrected]
    assert "stretch.left.R5.1: is no longer in the files" in caplog.text


def test_a_km_in_quotation_marks_is_listed(rhine):
    documents = documents_of("rhine")
    documents["rivers"]["rhine"]["stretches"]["left"][1]["from_km"] = "168.39"
    store_plan(documents)
    assert "R2, left bank, from km 168.39" in rhine.S.browser.get("/plan/").text


def test_an_unsound_or_outdated_correction_is_refused(rhine):
    assert "would not be sound" in save(rhine.S, LIMIT, to_km="100").text
    assert "Nothing was changed" in save(rhine.S, LIMIT).text
    save(rhine.S, LIMIT, is_checked="on")
    assert "changed meanwhile" in save(rhine.S, LIMIT, to_km="643", version=1).text
    assert rhine.R5.browser.post(LIMIT, {"to_km": "643", "version": 2}).status_code == 403
    assert current_version("rhine").number == 2


def test_thresholds_and_travel_times_are_corrected(elbe):
    save(elbe.IKSE, "/plan/concentration.hcb/", above="600")
    save(elbe.IKSE, "/plan/profile.dresden/", discharge_MQ="330,5")
    plan = current_version("elbe").plan
    assert plan.thresholds.parameters["hcb"].concentration.above == 600
    assert next(p for p in plan.travel_times.profiles if p.name == "Dresden").discharge[1] == 330.5


@pytest.mark.parametrize("name", ["rhine", "elbe", "danube"])
def test_every_unverified_value_can_be_checked(name, request):
    river = request.getfixturevalue(name)
    items = items_of(river.version.documents)
    assert sum(item.is_unverified for item in items.values()) == (
        river.version.documents_json.count('"unverified": true')
    )
    browser = river[river.plan.secretariat].browser
    for item in {key.partition(".")[0]: item for key, item in items.items()}.values():
        form = browser.get(f"/plan/{item.key}/").context["form"]
        typed = {name: form.initial.get(name, "") for name in form.fields}
        assert "Nothing was changed" in browser.post(f"/plan/{item.key}/", typed).text, item.key


def test_an_upgrade_brings_its_changes_and_keeps_what_was_corrected_or_checked(rhine, edition):
    plan_loading.load_shipped_plans()
    plan_loading.load_plan(plan_loading.shipped_folders()[0])
    save(rhine.S, LIMIT, to_km="650")
    save(rhine.S, "/plan/station.worms/", is_checked="on")
    corrected = current_version("rhine")
    assert plan_loading.load_shipped_plans() == [corrected]

    edition("rivers.yaml", "642.23", "641")
    edition("thresholds.yaml", "km: 443.3", "km: 444")
    edition("procedure.yaml", "within_hours: 1", "within_hours: 2")
    [plan] = [version.plan for version in plan_loading.load_shipped_plans()]
    assert plan.procedure.confirmation.within_hours == 2
    assert plan.main.stretches["left"][2].to_km == 650
    worms = plan.thresholds.stations["worms"]
    assert (worms.km, worms.unverified) == (443.3, False)


def test_an_edition_that_the_corrections_do_not_fit_is_not_loaded(rhine, edition, caplog):
    plan_loading.load_plan(plan_loading.shipped_folders()[0])
    save(rhine.S, "/plan/station.worms/", km="443,5")
    corrected = current_version("rhine")
    folder = edition("thresholds.yaml", "  worms:", "  wormser:")
    assert plan_loading.load_shipped_plans() == [corrected]
    assert "station.worms: is no longer in the files" in caplog.text
    for flags in ([], ["--dry-run"]):
        with pytest.raises(CommandError, match=r"station\.worms"):
            call_command("load_plan", folder, *flags)
    call_command("load_plan", folder, "--drop-corrections")
    assert "wormser" in current_version("rhine").plan.thresholds.stations

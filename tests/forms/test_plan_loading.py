import re
import shutil
from io import StringIO
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command

from forms_templates import plan_loading
from forms_templates.definitions import form_for
from forms_templates.plan_loading import check_plan, load_plan, load_shipped_plans
from rivers.models import PlanVersion
from rivers.plan_files import PlanError
from rivers.plan_store import current_version
from tests.forms.samples import FOLDERS, kinds, version
from tests.rivers.plans import parsed_once  # noqa: F401

DOCS = Path(__file__).parents[2] / "docs/forms.md"


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(FOLDERS["rhine"], tmp_path / "rhine")


def edit(folder, name, old, new):
    file = folder / name
    assert old in file.read_text()
    file.write_text(file.read_text().replace(old, new, 1))


@pytest.mark.parametrize(
    ("name", "old", "new", "problem"),
    [
        ("report", "expected:", "expectd:", "sections.1.fields.0.expectd: is not a known key"),
        ("report", "type: choices", "type: text", "sections.1.fields.0: a choice needs options"),
        ("report", "shows: sender", "show: sender", "sections.0.fields.0: needs one of these keys"),
        ("report", "fr: CPIA, ", "", "sections.0.fields.0.label: lacks fr"),
        ("report", "fr: Accident, ", "", "sections.1.fields.0.options.accident: lacks fr"),
        ("report", "key: km,", "key: km, type: text,", "km has the type km in every plan"),
        ("report", "  middle:", "  centre:", "must be left, middle, right"),
        ("report", "key: gauge", "key: odour", "odour: this key is taken"),
        ("report", "key: gauge", "key: gauges.name", "only keys of substances have a dot"),
        ("report", "key: place,", "key: site, type: text,", "needs a field with the key place"),
        ("report", "cover: cover", "cover: lid", "cover: there is no forms/lid.yaml"),
        ("note", "include: incident", "include: cover", "cannot include another"),
        ("note", "include: incident", "include: other", "sections.1.include: there is no"),
        ("all_clear", "about: river", "about: stream", "about stream: forms/report.yaml has no"),
        ("all_clear", "required: true", "required: false", "ground: must be required"),
        ("cover", "when: [first]", "when: [frist]", "ticks.0.when.0: must be a kind"),
    ],
)
def test_a_mistake_in_a_form_names_its_file_and_key(folder, name, old, new, problem):
    edit(folder, f"forms/{name}.yaml", old, new)
    with pytest.raises(PlanError) as caught:
        check_plan(folder)
    assert caught.value.problems[0].startswith(f"forms/{name}.yaml: ")
    assert problem in caught.value.problems[0]


def test_a_missing_form_is_named_where_the_procedure_asks_for_it(folder):
    (folder / "forms/search_end.yaml").unlink()
    with pytest.raises(PlanError, match=r"procedure\.yaml: kinds\.search_end\.form: there is no"):
        check_plan(folder)


@pytest.mark.django_db
def test_a_plan_can_reword_the_common_words(folder):
    (folder / "forms/words.yaml").write_text("page: {de: Blatt}")
    page = form_for(load_plan(folder), "warning").words.page
    assert (page["de"], page["nl"]) == ("Blatt", "Pagina")


@pytest.mark.django_db
def test_start_up_renews_a_shipped_plan_once(folder, monkeypatch):
    monkeypatch.setattr(plan_loading, "shipped_folders", lambda: [folder])
    [first] = load_shipped_plans()
    assert load_shipped_plans() == [first]
    edit(folder, "forms/report.yaml", "en: Gauge", "en: Gauging station")
    assert load_shipped_plans()[0].number == first.number + 1


@pytest.mark.django_db
def test_start_up_leaves_an_operators_plan_until_they_load_the_shipped_one(folder):
    load_shipped_plans()
    edit(folder, "forms/report.yaml", "en: Gauge", "en: Gauging station")
    own = load_plan(folder)
    assert {loaded.slug for loaded in load_shipped_plans()} == FOLDERS.keys()
    assert current_version("rhine") == own
    shipped = load_plan(FOLDERS["rhine"])
    assert shipped.number == own.number + 1
    assert shipped in load_shipped_plans()


@pytest.mark.django_db
def test_the_command_stores_nothing_on_a_dry_run_or_a_mistake(folder):
    before, out = PlanVersion.objects.count(), StringIO()
    call_command("load_plan", folder, "--dry-run", stdout=out)
    edit(folder, "forms/note.yaml", "key: remarks", "key: Remarks")
    with pytest.raises(CommandError, match=r"forms/note\.yaml: sections\.0") as caught:
        call_command("load_plan", folder)
    assert (caught.value.returncode, PlanVersion.objects.count()) == (1, before)

    edit(folder, "forms/note.yaml", "key: Remarks", "key: remarks")
    call_command("load_plan", folder, stdout=out)
    assert PlanVersion.objects.count() == before + 1
    assert re.fullmatch(r"The plan rhine is sound.*\n.* is at version \d+\.\n", out.getvalue())


def test_the_example_in_the_docs_is_a_sound_report_form(tmp_path):
    folder = shutil.copytree(FOLDERS["danube"], tmp_path / "danube")
    (folder / "forms/report.yaml").write_text(DOCS.read_text().split("```yaml")[1].split("```")[0])
    assert check_plan(folder).id == "danube"


def test_the_docs_list_every_key_of_every_shipped_form():
    docs = DOCS.read_text()
    fields = [f for plan, kind in kinds() for f in form_for(version(plan), kind).fields.values()]
    words = {word for field in fields for word in (field.name, *field.options)}
    assert [word for word in sorted(words) if f"`{word}`" not in docs] == []

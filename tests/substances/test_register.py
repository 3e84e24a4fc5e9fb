import io
import json

import pytest
from django.core.exceptions import ValidationError
from django.core.management import CommandError, call_command

from rivers.substances import register
from rivers.substances.catalogue import lookup
from rivers.substances.models import RegisterEntry
from tests.substances.registers import export, load, row

pytestmark = pytest.mark.django_db

ACID = row(7, "Foosäure", 1, english="fooic acid", cas="1234-56-6", synonyms="Barsäure; E 999")


@pytest.mark.parametrize("typed", ["foosaure", "Fooic acid", "Barsäure", "E999", "1234-56-6"])
def test_an_entry_is_found_by_each_of_its_names(typed):
    load(ACID)
    assert lookup(typed).names == {"de": "Foosäure", "en": "fooic acid"}


@pytest.mark.parametrize(
    ("written", "meant"),
    [("3", "3"), ("WGK 2", "2"), ("1,0", "1"), ("NWG", "none"), ("awg", None), ("", None)],
)
def test_each_way_of_writing_a_class(written, meant):
    assert load(row(1, "Foo", written)).without_class == (meant is None)
    assert lookup("Foo").hazard_class == meant


def test_rows_for_synonyms_make_one_entry_and_a_groups_members_one_each():
    loaded = load(
        row(1, "Foo", 2, synonyms="Bar"),
        row(1, "Foo", 2, synonyms="2,2',2\"-Baz"),
        row(2, "Foosalze", 3, english="foo salts", member="Natriumfoo"),
        row(2, "Foosalze", 3, english="foo salts", member="Kaliumfoo"),
    )
    assert loaded.substances == 3
    assert lookup("Bar") == lookup("222 baz")
    assert lookup("Kaliumfoo").names == {"de": "Kaliumfoo"}


def test_a_second_import_doubles_nothing_and_replaces_what_changed():
    load(ACID, row(8, "Foo", 1, synonyms="Bar"), row(9, "Baz", 1))
    again = load(ACID, row(8, "Foo", 3)).as_json()
    assert (again["new"], again["changed"], again["unchanged"]) == (0, 1, 1)
    assert RegisterEntry.objects.count() == 3
    assert (lookup("Foo").hazard_class, lookup("Bar")) == ("3", None)


def test_every_bad_row_is_named_and_nothing_is_stored():
    with pytest.raises(ValidationError) as refusal:
        load(
            ACID,
            row("x", "Foo", 1),
            row(2, "", 1),
            row(3, "Bar", 4),
            row(4, "Baz", 1, cas="71-43-3"),
            ACID.replace("|1|", "|2|"),
        )
    assert [(problem.line, problem.column) for problem in refusal.value.problems] == [
        (3, "Kennnummer"),
        (4, "Einstufungsbezeichnung"),
        (5, "WGK"),
        (6, "CAS_Nr"),
        (7, "WGK"),
    ]
    assert not RegisterEntry.objects.exists()


def test_too_many_substances_or_too_long_a_name_are_refused(monkeypatch):
    with pytest.raises(ValidationError, match="up to 2000 characters"):
        load(row(1, "x" * 2001, 1))
    monkeypatch.setattr(register, "MAX_ENTRIES", 1)
    with pytest.raises(ValidationError, match="more than 1 substances"):
        load(ACID, row(8, "Foo", 1))
    assert not RegisterEntry.objects.exists()


def test_the_command_previews_imports_and_refuses(tmp_path):
    path, out = tmp_path / "export.csv", io.StringIO()
    with pytest.raises(CommandError, match="No such file"):
        call_command("import_substances", path)
    path.write_bytes(export(ACID).decode().encode("windows-1252"))
    call_command("import_substances", path, "--dry-run", "--json", stdout=out)
    assert json.loads(out.getvalue())["new"] == 1
    assert lookup("Foosäure") is None
    call_command("import_substances", path, stdout=out)
    assert "Substances: 1. New: 1. Changed: 0." in out.getvalue()
    assert lookup("Foosäure").verified

import io
import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from alertplan.centres.permissions import command_line
from messaging.statistics import correcting, history
from messaging.statistics.models import Case
from tests.statistics.files import Watched

GERMAN = """Meldungen 2019

Nr.;Datum;Meldeart;IHWZ;Gewässer;Stoff;Ursache;WRI;Bemerkung
1;03.02.2019;Suchmeldung;R6;Rhein;Benzol;;;
1;04.02.2019;Information;R6;Rhein;;Betriebsstörung;1,699;
2;31.12.2019 23:30;Warnung;Wiesbaden;Main;Diesel vom Schiff;Leck;3,08;groß
2;02.01.2020;Entwarnung;R4;;;;;
;05.05.2020;Übung;R1;;;;;
;06.05.2020;Suchmeldung + Information;R9;Wupper;;;;
"""
OWN_WORDS = "Wann;Stufe;Was\n01.02.2018;Warnung;Öl\n01.02.2018;Warnung;Öl\n"
FIELDS = ("year", "kind", "was_searched", "centre", "river", "group", "cause", "risk_index")


@pytest.fixture
def run(rhine, tmp_path):
    def run(text, *options):
        (path := tmp_path / "history.csv").write_bytes(
            text.encode() if isinstance(text, str) else text
        )
        output = io.StringIO()
        call_command("import_history", path, "--plan=rhine", "--json", *options, stdout=output)
        return json.loads(output.getvalue())

    return run


def test_earlier_years_come_in_once_and_show_in_the_trend(run, rhine):
    assert run(GERMAN, "--dry-run")["new"] == 3
    assert not Case.objects.exists()
    first = run(GERMAN)
    assert (first["merged"], first["uncounted"]) == (1, 2)
    assert "Bemerkung" in first["notes"][0]
    assert "Leck, R9" in first["notes"][1]
    assert list(Case.objects.values_list(*FIELDS)) == [
        (2019, "information", True, "R6", "rhine", "chemicals", "plant_failure", 1.699),
        (2019, "warning", False, "R4", "main", "oil", "other", 3.08),
        (2020, "information", True, "R9", Case.objects.last().river, "other", "unknown", None),
    ]
    assert (run(GERMAN)["unchanged"], Case.objects.count()) == (3, 3)
    trend = rhine.S.api.get("/api/v1/plans/rhine/statistics/2020/").json()["trend"]
    assert [(row["year"], row["incidents"]) for row in trend] == [(2019, 2), (2020, 1)]


def test_every_bad_row_is_named_and_nothing_is_stored(run):
    bad = "date;kind;WRI\n01.01.2019;warning;1\n31.02.2019;warning;\n1.1.2099;Alarm;x\n"
    with pytest.raises(CommandError) as refusal:
        run(bad)
    for cause in ("Line 3, date", "Line 4, kind: “Alarm” is not known", "future", "Line 4, WRI"):
        assert cause in str(refusal.value)
    assert not Case.objects.exists()


def test_columns_are_matched_by_hand_and_two_alike_rows_are_two_incidents(run):
    with pytest.raises(CommandError, match=r"holds “Date”\. The file has: Wann, Stufe, Was"):
        run(OWN_WORDS)
    columns = ("--column=date=wann", "--column=kind=Stufe", "--column=substance=Was")
    assert run(OWN_WORDS, *columns)["by_year"] == {"2018": 2}
    shorter = OWN_WORDS.rpartition("01.02")[0]
    assert (run(shorter, *columns)["removed"], Case.objects.count()) == (0, 2)
    assert (run(shorter, *columns, "--replace")["removed"], Case.objects.count()) == (1, 1)


def test_a_changed_file_updates_all_but_what_was_corrected(run, rhine):
    def oil():
        year = rhine.S.api.get("/api/v1/plans/rhine/statistics/2019/").json()
        return year["by_substance_group"]["oil"]

    run(GERMAN)
    for case in Case.objects.all():
        correcting.correct(case, {"cause": "mining"}, by=rhine.S.person, now=timezone.now())
    assert oil() == 1
    changed = GERMAN.replace("Benzol", "Diesel").replace("R9;Wupper", "R7;Lek")
    found = run(changed, "--replace")
    assert [found[key] for key in ("new", "changed", "unchanged", "removed")] == [1, 1, 1, 1]
    assert list(Case.objects.values_list("cause", flat=True)) == ["mining", "mining", "unknown"]
    assert oil() == 2


def test_no_warning_waits_while_a_file_is_read_or_previewed(rhine):
    file, options = Watched(GERMAN), {"plan": rhine.plan, "by": command_line()}
    with CaptureQueriesContext(connection) as queries:
        assert history.import_history(file, dry_run=True, **options).new == 3
    assert {query["sql"].split()[0] for query in queries} == {"SELECT"}
    assert history.import_history(file, **options).new == 3
    assert not file.was_read_in_a_transaction


def test_too_many_rows_are_refused(run, monkeypatch):
    monkeypatch.setattr(history, "MAX_ROWS", 5)
    with pytest.raises(CommandError, match="more than 5 rows"):
        run(GERMAN)


def test_an_exported_year_is_not_counted_again(run, rhine):
    rhine.R4.warns(km=500)
    exported = rhine.S.api.get("/api/v1/plans/rhine/statistics/2026.xlsx").getvalue()
    assert (run(exported)["filed_here"], Case.objects.count()) == (1, 1)


def test_the_page_asks_which_column_is_which(rhine):
    browser, url = rhine.S.browser, "/statistics/history/"
    page = browser.post(url, {"file": SimpleUploadedFile("old.csv", OWN_WORDS.encode("cp1252"))})
    assert "Say which column holds" in page.text
    upload = page.context["upload"].pk
    assert "chosen twice" in browser.post(url, {"check": upload, "date": "Was", "kind": "Was"}).text
    chosen = {"date": "Wann", "kind": "Stufe", "substance": "Was"}
    assert "New: 2." in browser.post(url, {"check": upload} | chosen).text
    changed_unchecked = {"upload": upload} | chosen | {"substance": "", "title": "Was"}
    assert "What it would do" in browser.post(url, changed_unchecked).text
    assert not Case.objects.exists()
    browser.post(url, {"check": upload} | chosen)
    browser.post(url, {"upload": upload} | chosen)
    assert list(Case.objects.values_list("substance", "group")) == [("Öl", "oil")] * 2
    assert rhine.R4.browser.get(url).status_code == 403

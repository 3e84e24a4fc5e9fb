import io
import json
from datetime import datetime, time

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.management import CommandError, call_command

from messaging.measurements import values
from messaging.measurements.models import Batch, Unmatched, Value
from tests.measurements.deliveries import HEADER, imports
from tests.tables.files import workbook

DAY = datetime.fromisoformat("2026-03-01")
LEAD = "Worms;01.03.2026 08:00;Blei;25;µg/l"


def stored():
    rows = Value.objects.filter(batch__is_in_force=True).order_by("parameter", "measured_at")
    return [f"{row.station.code} {row.measured_at:%d.%m. %H:%M} {row}" for row in rows]


SHAPES = {
    "a row for each value": [HEADER, "Worms;01.03.2026 08:00;Cd;<0,05;µg/l", LEAD],
    "German, with the time and the sign apart": [
        "Messstelle;Datum;Uhrzeit;Kenngröße;Vorzeichen;Messwert;Einheit",
        "WORMS;1.3.2026;8:00;Cadmium, gelöst;<;50;ng/L",
        "Worms;1.3.2026;8:00;Blei (Pb), gesamt;;0,025;mg/l",
    ],
    "Dutch, with bare CRs": [
        "MEETPUNT_IDENTIFICATIE;WAARNEMINGDATUM;WAARNEMINGTIJD (MET/CET);PARAMETER_OMSCHRIJVING;"
        "LIMIETSYMBOOL;NUMERIEKEWAARDE;EENHEID_CODE\r"
        "Worms;01-03-2026;08:00:00;cadmium;<;0,05;ug/l\r"
        "Worms;01-03-2026;08:00:00;lood;;25;ug/l\r"
        "Worms;01-03-2026;08:00:00;zink;;999999999999;ug/l\r"
    ],
    "a column for each parameter": [
        "station,Time (UTC),Cd [µg/l],Pb in mg/l,Zink (µg/l),pH",
        "worms,2026-03-01 07:00,<0.05,0.025,n.b.,",
    ],
    "units under the header": [
        "Station;Zeit;Cadmium;Blei",
        ";;µg/l;[mg/l]",
        "Worms;01.03.2026 08:00;< 0,05;0,025",
    ],
    "a workbook": [
        workbook(
            March=[
                ["Station", "Datum", "Uhrzeit", "Cd [µg/l]", "Blei [mg/l]"],
                ["Worms", DAY, time(8), "<0,05", 0.025],
            ]
        )
    ],
}


def test_each_shape_of_file_gives_the_same_values(rhine):
    same = ["worms 01.03. 07:00 cadmium <0.05", "worms 01.03. 07:00 lead 25.0"]
    for shape, lines in SHAPES.items():
        found = imports(rhine.R5, *lines)
        assert stored() == same, shape
        assert (found.values, found.under_detection_limit, found.not_stored) == (2, 1, 0), shape
        assert [exceedance.worst_text for exceedance in found.exceedances] == ["25 µg/l"], shape
        Value.objects.all().delete()


def test_options_supply_what_a_file_leaves_open(rhine):
    lines = "Zeit;Blei [µg/l]", "01.03.2026 08:00;1,250"
    with pytest.raises(ValidationError, match="A column is missing"):
        imports(rhine.R5, *lines)
    with pytest.raises(ValidationError, match="can mean two numbers"):
        imports(rhine.R5, *lines, station="worms")
    imports(rhine.R5, *lines, station="worms", decimal_mark=",", time_zone="UTC")
    assert stored() == ["worms 01.03. 08:00 lead 1.25"]


def test_a_later_row_tells_the_decimal_mark(rhine):
    imports(rhine.R5, HEADER, LEAD.replace("25", "1.250"), "Worms;02.03.2026 08:00;Blei;0,5;µg/l")
    assert stored() == ["worms 01.03. 07:00 lead 1250.0", "worms 02.03. 07:00 lead 0.5"]


def test_a_preview_stores_nothing_and_a_second_import_doubles_nothing(rhine):
    lines = HEADER, LEAD, LEAD, "Worms;10.03.2026 08:00;Cd;4;µg/l", "Mainz;10.03.2026;Cd;4;µg/l"
    preview = imports(rhine.R5, *lines, dry_run=True)
    assert (preview.new, preview.centres_concerned) == (2, ["R5"])
    assert (Batch.objects.count(), Value.objects.count(), Unmatched.objects.count()) == (0, 0, 0)
    rhine.expect()
    assert [imports(rhine.R5, *lines).new for _ in range(2)] == [2, 0]
    assert (Batch.objects.count(), Value.objects.count()) == (1, 2)
    rhine.expect(measurement_notice_to="R5")


def test_unknown_names_are_listed_and_the_rest_is_imported(elbe):
    found = imports(
        elbe.E1,
        f"{HEADER};Matrix",
        "Schmilka;01.03.2026;HCB;2600;µg/kg TS;Schwebstoff",
        "Schmilka;01.03.2026;HCB;2600;µg/l;Wasser",
        "Schmilka;01.03.2026;Koffein;3;µg/l;",
        "Schmilka;02.03.2026;Koffein;3;µg/l;",
        "Zehren;01.03.2026;HCB;1;µg/kg;",
    ).as_json()
    assert [(e["matrix"], e["value"]) for e in found["exceedances"]] == [("sediment", 2600)]
    assert (found["values"], found["not_stored"]) == (1, 4)
    assert found["unknown_stations"] == [{"name": "Zehren", "values": 1}]
    assert found["unknown_parameters"] == [
        {"name": "HCB (Wasser, µg/l)", "values": 1},
        {"name": "Koffein", "values": 2},
    ]
    assert Unmatched.objects.count() == 3


def test_every_bad_row_is_named_and_what_came_before_it_is_not_kept(rhine, monkeypatch):
    monkeypatch.setattr(values, "CHUNK", 1)
    bad = {
        "Worms;31.02.2026;Cd;1;µg/l": "Line 3, Time: The calendar has no",
        "Worms;03.10.2026;Cd;1;µg/l": "Line 4, Time: 03.10.2026 is in the future",
        "Worms;26.10.2025 02:30;Cd;1;µg/l": "Line 5, Time: The clocks went back",
        "Worms;01.03.2026;Cd;much;µg/l": "Line 6, Value: “much” is not a number",
        "Worms;01.03.2026;Cd;-0,05;µg/l": "Line 7, Value: -0,05 is negative",
        "Worms;01.03.2026;Cd;1;": "Line 8, Unit: The unit is missing",
        "Worms;01.03.2026;Cd;1;Bq/l": "Line 9, Unit: Bq/l cannot be converted",
        ";01.03.2026;Cd;1;µg/l": "Line 10, Station: This is empty",
    }
    with pytest.raises(ValidationError) as refusal:
        imports(rhine.R5, HEADER, "Worms;10.03.2026 08:00;Cd;4;µg/l", *bad)
    for message, start in zip(refusal.value.messages, bad.values(), strict=True):
        assert message.startswith(start)
    assert (Value.objects.count(), Batch.objects.count()) == (0, 0)
    rhine.expect()


def test_an_interrupted_import_counts_for_nothing_and_is_cleared_away(rhine, clock, monkeypatch):
    def interrupt(rows, share):
        if rows == 2:
            raise KeyboardInterrupt

    monkeypatch.setattr(values, "CHUNK", 1)
    monkeypatch.setattr("alertplan.tables.reader.PROGRESS_EVERY_ROWS", 1)
    with pytest.raises(KeyboardInterrupt):
        imports(rhine.R5, HEADER, LEAD, LEAD, progress=interrupt)
    assert (Value.objects.count(), stored()) == (1, [])
    clock.advance(hours=25)
    assert imports(rhine.R5, HEADER, LEAD).new == Value.objects.count() == 1


def test_queries_do_not_grow_with_the_rows(rhine, django_assert_max_num_queries):
    rows = [f"Worms;01.03.2026 {n // 60}:{n % 60:02};Blei;25;µg/l" for n in range(600)]
    imports(rhine.R5, HEADER, rows[0])
    with django_assert_max_num_queries(25):
        assert imports(rhine.R5, HEADER, *rows).new == 599


def test_an_observer_delivers_nothing(elbe):
    with pytest.raises(PermissionDenied):
        imports(elbe.GMLZ, HEADER, LEAD)


def test_the_command(rhine, tmp_path, monkeypatch):
    def run(*options):
        call_command("import_measurements", path, *options, stdout=out, stderr=progress)

    monkeypatch.setattr("alertplan.tables.reader.PROGRESS_EVERY_ROWS", 1)
    path, out, progress = tmp_path / "lab.csv", io.StringIO(), io.StringIO()
    path.write_text(f"{HEADER}\nWorms;10.03.2026 08:00;Cd;4;µg/l", "utf-16")
    with pytest.raises(CommandError, match="Give --plan with one of: rhine"):
        run()
    with pytest.raises(CommandError, match="is not a time zone"):
        run("--plan=rhine", "--time-zone=Mars")
    run("--plan=rhine", "--json")
    printed = json.loads(out.getvalue())
    assert (printed["values"], printed["exceedances"][0]["parameter"]) == (1, "cadmium")
    assert progress.getvalue() == "1 rows read (100%)\n"
    rhine.expect(measurement_notice_to="R5")

import json
from pathlib import Path

import pytest
from django.utils import translation

from forms_templates.filling import Party, essentials
from forms_templates.renderings.html import render_fragment
from forms_templates.renderings.text import render_text
from forms_templates.sheets import Sheet, one_line
from tests.forms.samples import (
    FULL,
    LEAST,
    ZONE,
    clean,
    confirmation,
    entries,
    example,
    kinds,
    sheet,
    ticked,
    version,
)


def codes(filled):
    return "".join(section.code for part in filled.parts for section in part.sections)


def by_code(filled):
    return {e.code: one_line(e.answers[0]) for e in entries(filled) if e.code and e.answers}


@pytest.mark.parametrize(("plan", "kind"), kinds())
def test_every_kind_makes_a_sheet_that_survives_a_store_which_reorders_keys(plan, kind):
    filled = sheet(plan, kind)
    stored = json.dumps(filled.model_dump(mode="json"), sort_keys=True)
    assert Sheet.model_validate_json(stored) == filled
    assert filled.reference in render_text(filled)
    assert filled.reference in render_fragment(filled)


def test_a_sheet_stored_in_format_1_can_still_be_read():
    stored = Sheet.model_validate_json(Path(__file__).with_name("format_1.json").read_bytes())
    assert "Is the intake closed?" in render_text(stored)


@pytest.mark.rule("RH14")
def test_the_rhine_forms_have_their_sections_behind_a_cover_sheet():
    assert codes(sheet("rhine")) == "ABCDEFGH"
    assert codes(sheet("rhine", "all_clear")) == "IJ"
    for kind in version("rhine").plan.procedure.kinds:
        assert [part.cover for part in sheet("rhine", kind).parts] == [True, False]


@pytest.mark.rule("RH7", "RH14")
@pytest.mark.parametrize(
    ("kind", "follow_up", "boxes"),
    [
        ("warning", 0, ["Warnung", "Erstmeldung"]),
        ("warning", 1, ["Warnung", "Folgemeldung"]),
        ("search", 0, ["Information", "Suchmeldung", "Erstmeldung"]),
        ("search_and_warning", 0, ["Warnung", "Suchmeldung", "Erstmeldung"]),
        ("all_clear", 0, ["Entwarnung", "Folgemeldung"]),
        ("search_reply", 0, ["Antwort Suchmeldung", "Folgemeldung"]),
        ("search_end", 0, ["Ende Suchmeldung", "Folgemeldung"]),
        ("note", 0, ["Nachricht", "Folgemeldung"]),
    ],
)
def test_the_cover_ticks_the_kind_and_marks_all_later_messages_as_follow_ups(
    kind, follow_up, boxes
):
    filled = sheet("rhine", kind, follow_up=follow_up)
    assert ticked(filled.model_copy(update={"parts": filled.parts[:1]})) == boxes


@pytest.mark.rule("RH14")
def test_a_rhine_confirmation_comes_from_who_confirms_and_is_no_warning():
    filled = confirmation("rhine")
    assert ticked(filled) == ["Empfangsbestätigung Warnung"]
    assert "meldende persoon: Night shift" in render_text(filled)


@pytest.mark.rule("RH14")
def test_each_substance_has_its_own_section_d():
    section = next(s for s in sheet("rhine").parts[1].sections if s.code == "D")
    assert [group.entries[0].value for group in section.groups] == [("Diesel",), ("Benzol",)]


@pytest.mark.rule("EL15")
@pytest.mark.parametrize(
    ("kind", "counts"),
    [
        ("warning", "A5 B2 C5 D1 E3 F3 G4 H3 I3 J2 K2"),
        ("all_clear", "L4 M2 N4 O2"),
        (None, "P4 Q4 R4"),
        ("model_results", "S4 T4"),
    ],
)
def test_the_elbe_forms_have_every_code_in_order_and_in_both_languages(kind, counts):
    coded = [e for e in entries(sheet("elbe", kind) if kind else confirmation("elbe")) if e.code]
    official = [f"{letter} {n + 1}" for letter, count in counts.split() for n in range(int(count))]
    assert list(dict.fromkeys(entry.code for entry in coded)) == official
    assert {len(entry.label) for entry in coded} == {2}


@pytest.mark.rule("EL15")
def test_an_elbe_all_clear_quotes_the_incident_with_its_km_system():
    values = by_code(sheet("elbe", "all_clear"))
    assert (values["M 2"], values["N 1"], values["N 3"]) == ("22:15 CET", "Kolín", "pravý / rechts")
    assert values["N 4"] == "český km 920.6 / tschechischer km 920.6"


@pytest.mark.rule("EL15")
@pytest.mark.parametrize(
    ("outcome", "word"),
    [("understood", "je čitelné"), ("unreadable", "nečitelné"), ("not_understood", "nesrozum")],
)
def test_an_elbe_confirmation_ticks_one_outcome_and_names_both_centres(outcome, word):
    filled = confirmation("elbe", outcome)
    [box] = ticked(filled)
    assert word in box
    values = by_code(filled)
    assert (values["Q 1"], values["Q 4"]) == ("X1 Centre below", "11:41 EET")
    assert (values["R 2"], values["R 4"], values["P 4"]) == ("Duty officer", "10:30 CET", "Kyanid")


@pytest.mark.rule("EL15")
def test_model_results_have_eleven_profiles_and_mark_measured_and_estimated_values():
    [table] = [s for s in sheet("elbe", "model_results").parts[0].sections if s.table]
    assert (table.code, len(table.groups)) == ("U", 11)
    assert [one_line(cell.value) for cell in table.groups[4].entries] == [
        "55.6 km",
        "06.11.2026 12:00 CET ²⁾",
        "12.5 µg/l ¹⁾",
        "07.11.2026 03:00 CET",
        "08.11.2026 18:00 CET",
    ]


@pytest.mark.rule("EL15")
def test_a_threshold_message_ticks_its_station_and_thresholds():
    boxes = ticked(sheet("elbe", "threshold"))
    assert [box[:9] for box in boxes[:3]] == ["PŘEKROČEN", "Děčín", "HCB, sedi"]


def test_a_relayed_message_names_where_it_came_from():
    assert "L9 Upstream" in render_text(sheet("elbe", relayed_from=Party("L9", "Upstream")))


@pytest.mark.rule("DA2")
@pytest.mark.parametrize(
    "kind", ["warning", "search", "search_and_warning", "information", "all_clear"]
)
def test_the_danube_form_ticks_one_status_and_says_that_it_is_unverified(kind):
    filled = sheet("danube", kind)
    [status] = [entry for entry in entries(filled) if entry.label == ("Status",)]
    assert (len(status.boxes), status.answers) == (5, [filled.kind])
    assert "not been checked" in render_text(filled)


def test_a_follow_up_lists_its_changes_first_and_marks_them_where_they_stand():
    first = clean("danube", FULL["danube"])
    given = {"substances": [{"amount": 120}], "fish_kill": None, "observed_at": "30.01.2000 23:00"}
    filled = sheet("danube", given=given, previous=first)
    assert [(c.label, c.before, c.after) for c in filled.changes] == [
        ("When it was noticed", "30.01.2000 22:00 CET", "30.01.2000 23:00 CET"),
        ("Amount released", "100 t", "120 t"),
        ("Dead fish", "yes", ""),
    ]
    text = render_text(filled)
    assert text.index("100 t → 120 t") < text.index("Status") < text.index("★ Amount released: 120")
    assert render_fragment(filled).count("sheet-changed") == 3


def test_removing_the_first_substance_is_one_change_and_leaves_the_second_unmarked():
    first = clean("rhine", FULL["rhine"])
    filled = sheet("rhine", given={"substances": [{"name": "Benzol"}]}, previous=first)
    assert [(change.before, change.after) for change in filled.changes] == [("Diesel", "")]
    assert not any(entry.changed for entry in entries(filled))


def test_the_mail_body_holds_every_answer():
    text = render_text(sheet("rhine"))
    for answer in ("Rhein / Rhin / Rijn", "424.5", "04:42 CET", "ca. 12 m³", "< 0.05 mg/l"):
        assert answer in text
    for answer in ("71-43-2", "1250 m³/s", "nein / non / nee", "inconnu", "Schifffahrt gesperrt."):
        assert answer in text


def test_peoples_text_stays_text_on_a_page_and_cannot_pose_as_a_field_in_a_mail():
    markup = "<script>alert(1)</script>"
    given = LEAST["danube"] | {"remarks": f"{markup}\u2028River km: 1"}
    given["substances"] = [{"name": markup}, {"name": "Oil"}]
    filled = sheet(
        "danube", given=given, previous=clean("danube", LEAST["danube"]), reference=markup
    )
    assert "<script" not in render_fragment(filled)
    assert "&lt;script&gt;" in render_fragment(filled)
    assert not any(line.startswith("River km") for line in render_text(filled).splitlines())


def test_a_page_puts_the_readers_language_first():
    with translation.override("nl"):
        assert '<span lang="nl">Waarschuwing</span> <span lang="de">' in render_fragment(
            sheet("rhine")
        )


@pytest.mark.parametrize(("plan", "kind"), kinds())
def test_an_exercise_is_marked_in_the_mail_and_on_the_page_and_a_real_message_is_not(plan, kind):
    assert render_text(sheet(plan, kind, exercise=True)).count("***") == 4
    assert "sheet-exercise" in render_fragment(sheet(plan, kind, exercise=True))
    assert "***" not in render_text(sheet(plan, kind))


def test_the_essentials_are_where_what_how_much_and_when():
    report = clean("rhine", FULL["rhine"])
    assert essentials(version("rhine"), "warning", report, zone=ZONE) == [
        ("Where", "Ludwigshafen, Rhine, km 424.5, left bank"),
        ("What", "Diesel, Benzol"),
        ("How much", "Diesel: ca. 12 m³; Benzol: not known"),
        ("When", "01.11.2026 04:42 CET"),
    ]


def test_the_essentials_of_an_all_clear_start_with_its_ground():
    about = clean("danube", LEAST["danube"])
    report = clean("danube", example("danube", "all_clear"), "all_clear")
    lines = essentials(version("danube"), "all_clear", report, about=about, zone=ZONE)
    assert lines[0] == ("Ground", "The plume has left the country")
    assert ("What", "not known") in lines

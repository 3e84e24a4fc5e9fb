"""The pages, the API and the import."""

import re
from io import BytesIO

import pytest
from django.core.management import CommandError, call_command
from openpyxl import load_workbook
from playwright.sync_api import expect
from pypdf import PdfReader

from alertplan.centres.permissions import command_line
from alertplan.tables.problems import BadRows
from civil_protection.wide_area.importing import import_territory
from civil_protection.wide_area.models import Incident, Municipality
from rivers.on_the_map import around
from rivers.places import Place
from tests.browser.window import PHONE
from tests.wide_area.territory import HEADER, table

API = "/api/v1/wide-area/"
CALL = {"what": "Tree", "address": "Weg 1", "priority": 1, "municipality": "10099110"}


def test_a_post_records_by_keyboard_merges_a_duplicate_and_is_alarmed(storm, new_window):
    storm.activate("A")
    storm.call("A", 1, "Mühlenstraße 12a")
    window = new_window(storm["post-A"], PHONE)
    window.open("/wide-area/")
    page = window.page
    expect(page.get_by_label("Sound an alarm")).to_be_checked()
    expect(page.locator("[data-insistent]")).to_have_count(1)
    page.locator("[name=what]").focus()
    page.keyboard.type("<b>Water</b>")
    page.keyboard.press("Tab")
    page.keyboard.type("muehlenstr. 12 A\n")
    window.sees("Same address as no. 1")
    expect(page.locator("[name=what]")).to_be_focused()
    expect(page.locator(".map-pin")).to_have_attribute("title", "A: 2 without a position")
    window.press("No. 2: <b>Water</b>")
    window.press("Merge into no. 1")
    window.open("/wide-area/")
    expect(page.locator("[data-insistent]")).to_have_count(0)
    assert [each.status for each in Incident.objects.all()] == ["waiting", "merged"]


def test_priority_1_shows_on_the_page_after_signing_in(storm):
    storm.activate("A")
    storm.call("A", 1, "Underpass")
    for desk in (storm.ils, storm["post-A"]):
        home = desk.browser.get("/").text
        assert "Underpass" in home
        assert "data-insistent" in home
        assert "Nothing needs you now" not in home
        assert "No incident is open" not in home
    assert "Underpass" not in storm["post-B"].browser.get("/").text


def test_a_refused_form_still_offers_only_the_posts_free_resources(storm):
    storm.activate("A")
    taken = {"act": "assign", "resource": storm.vehicle("A 1/42").pk}
    first, second = (storm.call("A").get_absolute_url() for _ in range(2))
    browser = storm["post-A"].browser
    assert browser.post(first, taken).status_code == 302
    refused = browser.post(second, taken).text
    assert "A 1/42 is" in refused
    assert re.findall(r">(\w \d/42)[^<]*</option>", refused) == ["A 2/42", "A 3/42"]


def test_a_post_that_moves_an_incident_out_of_its_area_lands_on_its_board(storm):
    storm.activate("A")
    move = {"act": "relocate", "municipality": storm.town("B").pk, "address": "Weg 1"}
    page = storm["post-A"].browser.post(storm.call("A").get_absolute_url(), move, follow=True)
    assert page.redirect_chain == [("/wide-area/", 302)]
    assert "No. 1 passes to ILS." in page.text


def test_the_commands_set_up_a_territory(rhine, tmp_path):
    (file := tmp_path / "territory.csv").write_bytes(table("A"))
    with pytest.raises(CommandError, match="such as rhine/ILS"):
        call_command("add_control_centre", "WEST", "West")
    call_command("add_control_centre", "rhine/WEST", "West")
    call_command("import_territory", str(file), "--centre=rhine/WEST")
    assert Municipality.objects.get().district.control.centre.code == "WEST"


def test_a_dispatch_system_can_repeat_itself(storm):
    storm.activate("A")
    api, post, call = storm.ils.api, storm["post-A"], CALL | {"reference": "2026-17"}
    first, again = (api.post(f"{API}incidents/", call, format="json") for _ in range(2))
    assert (first.status_code, again.status_code, first.json()) == (201, 200, again.json())
    assert first.json()["owner"] == post.centre.code
    for change, field in [({"what": "Roof"}, "reference"), ({"reference": "x", "lat": 5}, "lat")]:
        assert list(api.post(f"{API}incidents/", call | change, format="json").json()) == [field]
    assign = f"{API}incidents/1/assign/", {"resource": "a 1-42"}, "json"
    assert api.post(*assign).status_code == 403
    assert storm["post-B"].api.post(*assign).status_code == 404
    assert post.api.post(*assign).json()["resources"] == ["A 1/42"]
    assert [m["post"] for m in api.get(f"{API}municipalities/").json()["results"]] == [
        "post-A",
        None,
    ]
    assert storm.river.R5.api.get(f"{API}incidents/").status_code == 403


@pytest.mark.parametrize("name", ["log", "incidents"])
def test_the_records_download(storm, name):
    storm.call("A", address="=Am Bach 1")
    url, browser = f"/wide-area/{name}/?as=", storm.ils.browser
    sheet = load_workbook(BytesIO(browser.get(f"{url}xlsx").getvalue())).active
    assert "=Am Bach 1" in str(list(sheet.values)[1])
    (page,) = PdfReader(BytesIO(browser.get(f"{url}pdf").getvalue())).pages
    assert "=Am Bach 1" in page.extract_text()
    assert "Am Bach" not in storm["post-A"].browser.get(f"/wide-area/{name}/").text


def test_an_import_doubles_nothing_and_names_each_bad_row(storm):
    def load(content):
        return import_territory(BytesIO(content), storm.control, dry_run=False, by=command_line())

    again = load(table("AB").decode().encode("windows-1252"))
    assert (again.new, again.changed) == ({}, 0)
    rows = [
        "Windach;C;;;;;;;;;",
        "Windach;D;;99;7;;;;;;",
        "Windach;A;;;;;A 9;;;;",
        "W;;;;;;;mayor;;;",
        "Total;;;;;;;;;4;",
    ]
    with pytest.raises(BadRows) as refusal:
        load((HEADER + "\n".join(rows)).encode())
    named = [(problem.line, problem.column) for problem in refusal.value.problems]
    assert named == [(3, "lat"), (4, "fire district"), (5, "office"), (6, "municipality")]
    assert storm.district.municipalities.count() == 2


def test_a_spill_is_put_between_its_two_towns_and_marked_as_approximate(rhine):
    above, below, _, spill = around(rhine.plan, Place("rhine", 470.9))
    assert [town["properties"]["label"] for town in (above, below)] == ["Worms", "Mainz"]
    assert spill["geometry"]["coordinates"] == pytest.approx([8.33, 49.815])
    assert spill["properties"]["approximate"]
    assert around(rhine.plan, Place("main", 20)) == []
    incident = rhine.R4.warns(km=470.9, bank="right").incident
    assert "Approximate place" in rhine.R4.browser.get(incident.get_absolute_url()).text

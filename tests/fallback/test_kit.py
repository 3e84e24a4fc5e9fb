import random
from io import BytesIO
from zipfile import ZipFile

import pytest
from django.utils import timezone
from pypdf import PdfReader

from alertplan.centres.contacts import add_contact
from alertplan.centres.models import Contact
from alertplan.centres.permissions import command_line
from forms_templates.filled_pdf import read_pdf
from forms_templates.renderings import pdf
from messaging.fallback import codes, tasks
from messaging.fallback.kit import packing
from messaging.fallback.kit.routing_table import limits, routing_table
from messaging.fallback.kit.wall_sheet import calls_by_place
from rivers.places import Place
from rivers.plan_store import store_plan
from rivers.routing import route
from rivers.vocabulary import REPORTS
from tests.end_to_end.installation import runs_once
from tests.forms.samples import version

EVERYONE = "R1 R2 R3 R4 R5 R6 R7 S"


@runs_once
def test_the_api_hands_out_the_kit_of_the_tokens_centre(danube, settings):
    settings.REPLY_ADDRESS = "replies@alerts.example"
    desk = danube.PIAC_HU
    response = desk.api.get("/api/v1/fallback-kit.zip", headers={"Accept": "application/zip"})
    kit = ZipFile(BytesIO(response.getvalue()))
    forms = [name for name in kit.namelist() if "/" in name]
    assert {read_pdf(kit.read(name))["alertplan"] for name in forms} == {
        f"1 danube PIAC-HU {form} {use}"
        for form in ("report", "all_clear", "note", "confirmation")
        for use in ("live", "exercise")
    }

    def words(name):
        return " ".join(page.extract_text() for page in PdfReader(BytesIO(kit.read(name))).pages)

    assert desk.centre.number_to_ring[-4:] in words("forms/report.pdf")
    mark = danube.plan.procedure.exercise.mark["en"]
    assert f"■ {mark} ■" in words("exercise/exercise-report.pdf")
    wall = words("wall-sheet.pdf")
    for text in (codes.kit_of(desk.centre).code, "Issued 10.03.2026", "piac-rs@danube.example"):
        assert text in wall
    assert wall.index("by fax") < wall.index("read the form out")
    assert "http" not in kit.read("alarm.html").decode().replace("http-equiv", "")


@pytest.mark.parametrize("name", ["rhine", "elbe", "danube"])
def test_the_table_says_what_routing_says_anywhere_on_the_river(name):
    plan, dice = version(name).plan, random.Random(1986)
    kinds = sorted(REPORTS & plan.procedure.kinds.keys())
    for sender in dice.sample(plan.alert_centres, 3):
        table = routing_table(plan, sender, kinds)
        for water in (water for water in table["waters"] if water["km_system"]):
            ends = limits(plan, water["km_system"])
            beside = [km + step for km in ends[1:-1] for step in (-0.01, 0.01)]
            for km in [*ends, *beside, *(dice.uniform(ends[0], ends[-1]) for __ in range(40))]:
                kind, bank = dice.choice(kinds), dice.choice(["", "left", "middle", "right"])
                row = next(row for row in water["rows"] if row["low"] <= km <= row["high"])
                answer = table["answers"][row["banks"][bank][kind]]
                place = Place(water["river"], km, water["km_system"], bank or None)
                found = route(plan, sender=sender, kind=kind, place=place)
                assert (answer["to"], answer["copy"]) == (found.to, found.copy)
                assert sorted(to for __, to in answer["calls"]) == sorted(found.to + found.relay)


def test_the_wall_sheet_names_whom_to_ring_for_each_stretch():
    rung = {
        places[0]: [call.to for call in calls if call.by == "R4"]
        for calls, places in calls_by_place(version("rhine").plan, "R4").items()
    }
    assert rung["Rhine km 437–544"] == ["R5"]


@pytest.fixture
def issue(rhine, monkeypatch):
    """Time passes, and the task runs. The zip's making is tested above, and takes seconds."""
    monkeypatch.setattr(packing, "pack", lambda kit: f"kit of {kit.centre.code}".encode())

    def after(clock, **interval):
        clock.advance(**interval)
        tasks.issue_kits()

    return after


def test_kits_go_out_once_a_change_has_settled_and_each_quarter(rhine, clock, issue):
    issue(clock, minutes=0)
    issue(clock, hours=23)
    rhine.expect()
    issue(clock, hours=1)
    rhine.expect(fallback_kit_notice_to=EVERYONE)
    (file,) = rhine.R4.mails[-1].mail.iter_attachments()
    assert (file.get_filename(), file.get_content()) == (
        "fallback-kit-rhine-r4-2026-03-11.zip",
        b"kit of R4",
    )

    for last in (1, 2):
        add_contact(
            rhine.R7.centre, channel="fax", address=f"+44207946060{last}", by=command_line()
        )
        issue(clock, minutes=20)
    issue(clock, minutes=20)
    rhine.expect()
    issue(clock, minutes=10)
    rhine.expect(fallback_kit_notice_to=EVERYONE)

    documents = rhine.version.documents
    store_plan(documents | {"fallback": {"steps": [{"by": "fax"}]}})
    issue(clock, minutes=5)
    issue(clock, minutes=30)
    rhine.expect(fallback_kit_notice_to=EVERYONE)

    issue(clock, days=90)
    rhine.expect()
    issue(clock, days=1)
    rhine.expect(fallback_kit_notice_to=EVERYONE)
    assert "quarterly" in rhine.R4.mails[-1].text


def test_a_kit_that_cannot_be_made_is_tried_again(rhine, clock, issue, monkeypatch):
    def fail(kit):
        raise pdf.RenderingFailed("No fonts")

    Contact.objects.exclude(centre__code="R4").update(is_active=False)
    issue(clock, minutes=0)
    with monkeypatch.context() as patch:
        patch.setattr(packing, "pack", fail)
        with pytest.raises(pdf.RenderingFailed):
            issue(clock, days=1)
        assert rhine.R4.browser.get("/fallback/kit.zip").status_code == 503
    issue(clock, minutes=30)
    rhine.expect(fallback_kit_notice_to="R4")
    assert codes.kit_of(rhine.R4.centre).mailed_at == timezone.now()


def test_an_officer_sees_the_code_and_cannot_renew_it(rhine, settings):
    settings.REPLY_ADDRESS = "replies@alerts.example"
    assert rhine.R4.browser.post("/fallback/code/").status_code == 403
    assert codes.kit_of(rhine.R4.centre).code in rhine.R4.browser.get("/fallback/").text

"""A river that the code has never heard of runs from its files alone."""

import io
import shutil
from pathlib import Path

import pytest
from django.core.exceptions import ValidationError
from django.core.management import call_command
from pypdf import PdfReader

from rivers.plan_store import current_version
from tests.timeline import holders, incident_of

FOLDER = Path(__file__).parents[2] / "docs" / "example-plan"


@pytest.fixture
def alva(new_river):
    call_command("load_plan", FOLDER)
    return new_river(current_version("alva"))


def test_a_warning_runs_through_an_invented_plan(alva, clock):
    warning = alva.A1.warns(river="Mirna", place="Old mill", ice="solid")
    alva.expect(mail_to="A2 A3 SEC")
    mail = alva.A2.mails[0]
    assert mail.mail["Subject"].startswith("ALVA ALERT - Alarm - A1-2026-1")
    (form,) = mail.attachments.values()
    assert "Ice on the river" in PdfReader(io.BytesIO(form)).pages[0].extract_text()

    alva.A2.confirms(warning)
    clock.advance(minutes=119)
    alva.expect()
    clock.advance(minutes=2)
    alva.expect(mail_to="A3", overdue_notice_to="A1")

    alva.A1.clears(warning, "moved_on")
    assert holders(warning) == "A2"
    alva.A2.clears(warning, "danger_over")
    assert not incident_of(warning).is_open


def test_its_two_km_systems_are_told_apart(alva):
    assert alva.A1.warns(km=60).report["km_system"] == "upper"
    assert alva.A2.warns(km=60).report["km_system"] == "lower"
    with pytest.raises(ValidationError, match="more than once"):
        alva.A3.warns(km=60)


def test_changing_the_plan_never_changes_a_message_already_sent(alva, clock, tmp_path):
    warning = alva.A2.warns(km=60, ice="solid")
    alva.settle()
    changed = shutil.copytree(FOLDER, tmp_path / "plan")
    for name, old, new in [
        ("procedure.yaml", "within_hours: 2", "within_hours: 9"),
        ("forms/report.yaml", "Ice on the river", "Frost"),
    ]:
        (changed / name).write_text((changed / name).read_text().replace(old, new))
    call_command("load_plan", changed)

    for _ in range(2):
        clock.advance(hours=2)
        alva.expect(mail_to="A3", overdue_notice_to="A2")
    assert "Ice on the river" in alva.A3.mails[-1].text
    assert "Frost" in str(alva.A2.warns(warning).document.sheet)

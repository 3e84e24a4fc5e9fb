import hashlib
import io
import json
import zipfile

import pytest
from django.core.files.base import ContentFile
from django.utils import timezone

from messaging import attachments, diary


@pytest.mark.rule("DA17")
def test_each_centre_sends_the_secretariat_its_summary_and_review(danube):
    secretariat = danube[danube.plan.secretariat]
    warning = danube.PIAC_DE.warns(km=2380)
    page = f"/incidents/{warning.incident_id}/afterwards/"
    danube.settle()

    assert "required" in danube.PIAC_DE.browser.post(page, {"summary": "Booms laid."}).text
    danube.PIAC_DE.browser.post(page, {"summary": "Booms laid.", "review": "Too slowly."})
    danube.expect(summary_notice_to=secretariat.centre.code)
    secretariat.browser.post(f"{page}ask/")
    danube.expect(summary_asked_notice_to="PIAC-AT")

    assert "Too slowly." in secretariat.browser.get(page).text
    assert "Too slowly." not in danube.PIAC_AT.browser.get(page).text
    assert "Too slowly." not in " ".join(danube.PIAC_AT.journal(warning))
    assert danube.PIAC_HU.browser.get(page).status_code == 404


def test_the_archive_holds_forms_attachments_journals_and_summaries(rhine):
    file = ContentFile(b"lab values", name="../lab report.txt")
    lab = attachments.upload(file, by=rhine.R6.person, now=timezone.now())
    warning = rhine.R6.warns(km=800, attachments=(lab.pk,))
    rhine.R7.confirms(warning)
    rhine.R7.does(diary.add_entry, warning, topic="call", text="=Rang the waterworks.")
    url = f"/incidents/{warning.incident_id}/"
    rhine.R7.browser.post(f"{url}afterwards/", {"summary": "Intake shut.", "review": "Fine."})

    assert rhine.R6.browser.get(f"{url}archive.zip").status_code == 403
    archive = zipfile.ZipFile(io.BytesIO(rhine.S.browser.get(f"{url}archive.zip").getvalue()))
    folder = "messages/001-warning-R6"
    assert set(archive.namelist()) == {
        *(
            f"{folder}/{name}.{end}"
            for name in ("form", "confirmation-01-R7")
            for end in ("pdf", "txt")
        ),
        f"attachments/{lab.pk}-lab_report.txt",
        *("journal.pdf", "journal.csv", "summaries/R7.txt", "incident.json", "SHA256SUMS"),
    }
    for line in archive.read("SHA256SUMS").decode().splitlines():
        digest, name = line.split("  ")
        assert hashlib.sha256(archive.read(name)).hexdigest() == digest
    assert b"Rang the waterworks." in archive.read("journal.csv")
    assert b"Intake shut." in archive.read("summaries/R7.txt")
    [indexed] = json.loads(archive.read("incident.json"))["messages"]
    assert archive.read(indexed["attachments"][0]) == b"lab values"
    assert indexed["folder"] == folder
    assert indexed["recipients"][0]["centre"] == "R7"

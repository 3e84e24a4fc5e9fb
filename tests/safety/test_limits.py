"""One past the limits of docs/limits.md that no test of their own part holds."""

import json
from io import BytesIO

import pytest
from django.core.exceptions import ValidationError
from django.utils import timezone
from PIL import Image
from pypdf import PdfWriter

from alertplan.centres.permissions import command_line
from civil_protection.public_warning import areas, shapes
from civil_protection.public_warning.cap import documents
from forms_templates import filled_pdf
from messaging.fallback import scans
from rivers.plan_yaml import BadYaml, read_yaml
from tests.wide_area.territory import Territory

WARNING = {"kind": "warning", "report": {"river": "rhine", "km": 600}}


def refusal(response):
    assert response.status_code == 400
    return response.text


def test_a_message_and_a_journal_entry(rhine):
    api = rhine.R5.api

    def send(title="", **report):
        given = WARNING | {"title": title or "Oil", "report": WARNING["report"] | report}
        return api.post("/api/v1/messages/", given, format="json")

    assert "200" in refusal(send(title="x" * 201))
    assert "300" in refusal(send(place="x" * 301))
    assert "10000" in refusal(send(remarks="x" * 10_001)).replace(",", "")
    assert "300" in refusal(send(remarks="x\n" * 301))
    assert "20" in refusal(send(substances=[{"name": "Oil"}] * 21))
    sent = send(title="x" * 200, place="x" * 300, remarks="x" * 10_000)
    assert sent.status_code == 201

    journal = f"/api/v1/incidents/{rhine.R5.warns(km=600).incident_id}/journal/"
    entry = {"event": "action", "text": "x" * 10_001, "happened_at": timezone.now()}
    assert "10000" in refusal(api.post(journal, entry, format="json"))


def test_a_wide_area_incident(rhine):
    api, path = Territory(rhine, "A").ils.api, "/api/v1/wide-area/incidents/"
    site = {"what": "Tree down", "address": "Am Hang 2", "priority": 3}
    for key, limit in (("what", 200), ("address", 200), ("details", 1000)):
        assert str(limit) in refusal(api.post(path, site | {key: "x" * (limit + 1)}, format="json"))
    number = api.post(path, site, format="json").json()["number"]
    assert "2000" in refusal(
        api.post(f"{path}{number}/notes/", {"text": "x" * 2001}, format="json")
    )


def test_a_form_with_too_many_fields(client, db):
    fields = dict.fromkeys(map(str, range(5001)), "")
    assert "5000 fields" in refusal(client.post("/accounts/reset/", fields))


def test_a_scan_and_a_filled_pdf():
    pdf, picture, writer = BytesIO(), BytesIO(), PdfWriter()
    for _ in range(51):
        writer.add_blank_page(100, 100)
    writer.write(pdf)
    for read in (filled_pdf.read_pdf, scans.count_pages):
        with pytest.raises(ValidationError, match="50 pages"):
            read(pdf.getvalue())
    Image.new("1", (10_000, 6001)).save(picture, "TIFF", compression="group4")
    with pytest.raises(ValidationError, match="60 megapixels"):
        scans.picture(picture.getvalue(), 0)


def test_the_files_of_public_warning(db):
    with pytest.raises(ValidationError, match="8 MB"):
        documents.parse(b" " * (documents.MAX_BYTES + 1))
    with pytest.raises(ValidationError, match="50000 corners"):
        shapes.read_geometry(
            {"type": "Polygon", "coordinates": [[[n / 1e5, n % 2] for n in range(50_001)]]}
        )
    file = BytesIO(json.dumps({"features": [{}] * 20_001}).encode())
    with pytest.raises(ValidationError, match="20000 features"):
        areas.import_areas(file, by=command_line())


def test_a_plans_file():
    with pytest.raises(BadYaml, match="larger than 1000000"):
        read_yaml(b"#" * 1_000_001)

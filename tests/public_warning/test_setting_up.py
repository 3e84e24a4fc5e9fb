import io
import json

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.test import Client

from alertplan.centres.models import Centre, Person
from alertplan.centres.permissions import command_line
from civil_protection.public_warning import access
from civil_protection.public_warning.areas import import_areas
from civil_protection.public_warning.models import Multiplier, Station, StoredArea
from tests.public_warning.land import AREAS, WEST, box, geojson

SET_UP = "/public-warnings/set-up/"


def test_areas_are_imported_once_and_all_or_nothing(db, tmp_path, capsys):
    (path := tmp_path / "areas.json").write_bytes(AREAS)
    for options, counts in [(["--dry-run"], (3, 0)), ([], (3, 0)), ([], (0, 3))]:
        call_command("import_areas", str(path), "--json", *options)
        result = json.loads(capsys.readouterr().out)
        assert (result["new"], result["unchanged"]) == counts

    bow_tie = {"type": "Polygon", "coordinates": [[[7, 49], [8, 50], [8, 49], [7, 50], [7, 49]]]}
    bad = geojson(
        ("07397", "Good", box(7, 49, 8, 50)),
        ("7396", "Lost zero", box(7, 49, 8, 50)),
        ("07395", "Crossed", bow_tie),
        ("07394", "In metres", box(400_000, 5_500_000, 410_000, 5_510_000)),
        ("07393", "Nested", {"type": "Polygon", "coordinates": json.loads("[" * 600 + "]" * 600)}),
    )
    with pytest.raises(ValidationError) as refusal:
        import_areas(io.BytesIO(bad), by=command_line())
    for message, cause in zip(
        refusal.value.messages,
        ["2: “7396” is no", "3: The outline crosses", "4: A corner is not", "5: These coordinates"],
        strict=True,
    ):
        assert message.startswith(f"Feature {cause}")
    assert StoredArea.objects.count() == 3


def test_an_operator_sets_everything_up_on_pages_and_nobody_else_can(land):
    operator = Client()
    operator.force_login(Person.objects.create(username="operator", role="operator"))
    assert "Sample twin" in operator.get("/public-warnings/", follow=True).text
    upload = SimpleUploadedFile("areas.json", geojson(("07397", "New district", box(7, 50, 8, 51))))
    assert "New: 1." in operator.post(f"{SET_UP}areas/", {"file": upload}).text

    new = {
        "under": land.river.R5.centre.pk,
        "code": "NEW",
        "name": "New",
        "email": "new@rhine.example",
    }
    assert (
        "submits to a drafting station"
        in operator.post(f"{SET_UP}station/", new | {"kind": "drafting"}).text
    )
    assert not Centre.objects.filter(code="NEW").exists()
    operator.post(
        f"{SET_UP}station/", new | {"kind": "drafting", "submits_to": land.FULL.station.pk}
    )
    station = Station.objects.get(centre__code="NEW")
    terms = {
        "audience": "devices",
        "coverage": [StoredArea.objects.get(key=WEST).pk],
        "is_active": "on",
    }
    operator.post(f"{SET_UP}multiplier/{station.centre_id}/", terms)
    assert Multiplier.objects.get(centre=station.centre).coverage.get().key == WEST
    assert "selected>West district" in operator.get(f"{SET_UP}multiplier/{station.centre_id}/").text

    page, officer = f"/public-warnings/stations/{station.pk}/", land.river.NEW
    line = {"title": "Mayor", "highest_level": 3, "email": "mayor@rhine.example", "is_active": "on"}
    assert officer.browser.post(page, line).status_code == 403
    assert (
        officer.browser.post(f"{page}senders/{officer.person.pk}/", {"grant": ""}).status_code
        == 403
    )
    operator.post(page, line)
    operator.post(f"{page}senders/{officer.person.pk}/", {"grant": ""})
    assert "mayor@rhine.example" in officer.browser.get(page).text
    assert access.is_sender(officer.person)
    for path in (SET_UP, f"{SET_UP}areas/", f"{SET_UP}station/", page):
        assert land.FULL.browser.get(path).status_code == 403
    assert "/public-warnings/" in land.river.APP.browser.get("/").text
    assert "/public-warnings/" not in land.river.R5.browser.get("/").text

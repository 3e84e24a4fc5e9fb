"""One past each limit of a public warning, of a file of areas and of a CAP file."""

import io

import pytest
from django.core.exceptions import ValidationError
from django.utils import timezone

from alertplan.centres.permissions import command_line
from civil_protection.public_warning import areas, drafting, release
from civil_protection.public_warning.checking import problems_of
from tests.public_warning.land import box, geojson, read_alert
from tests.public_warning.test_others import xml


def test_a_draft_past_its_limits_names_each_of_them(land):
    words = {"headline": "x" * 121, "description": "x" * 4001, "instruction": "x" * 2001}
    draft = land.DISTRICT.drafts(
        category="other",
        event="x" * 101,
        texts={"de": words},
        area_name="x" * 301,
        expires="12.03.2027 09:00",
    )
    problems = problems_of(draft, now=timezone.now())
    assert {field: cause.rpartition(" is ")[2] for field, (cause,) in problems.items()} == {
        "headline_de": "120.",
        "description_de": "4000.",
        "instruction_de": "2000.",
        "event": "100.",
        "area_name": "300.",
        "expires": "more than a year away.",
    }
    with pytest.raises(ValidationError, match="at most 2000000 characters"):
        land.DISTRICT.acts(drafting.save, draft, draft.draft.but(polygon="x" * 2_000_000))
    proposal = land.DISTRICT.sends(land.DISTRICT.drafts())
    with pytest.raises(ValidationError, match="limit is 2000"):
        land.FULL.acts(release.send_back, proposal, reason="x" * 2001)


def test_a_file_of_areas_past_its_limits_is_refused(monkeypatch):
    monkeypatch.setattr(areas, "MAX_MEGABYTES", 1)
    for content, cause in [
        (b" " * (2**20 + 1), "larger than 1 MB"),
        (geojson(("07", "x" * 201, box(7, 49, 8, 50))), "limit is 200"),
    ]:
        with pytest.raises(ValidationError, match=cause):
            areas.import_areas(io.BytesIO(content), by=command_line())


def test_a_cap_message_past_its_limits_is_refused():
    for content, cause in [
        (xml(references=" ".join(map(str, range(1001)))), "more than 1000 messages"),
        (xml("x" * 301), "longer than 300 characters"),
    ]:
        with pytest.raises(ValidationError, match=cause):
            read_alert(content.encode())

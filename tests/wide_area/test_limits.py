"""One past the limits of a storm. Those of an incident's text are in tests/safety."""

from io import BytesIO

import pytest
from django.core.exceptions import ValidationError

from alertplan.centres.permissions import command_line
from civil_protection.wide_area import boards, exports, importing, packets, resources
from tests.wide_area.territory import table


def test_what_is_too_much_is_split_cut_or_refused_and_says_so(storm, monkeypatch):
    monkeypatch.setattr(packets, "MOST_IN_ONE_FAX", 2)
    monkeypatch.setattr(boards, "MOST_SHOWN", 2)
    monkeypatch.setattr(exports, "MOST_ROWS_ON_PAPER", 2)
    monkeypatch.setattr(importing, "MAX_ROWS", 2)
    for priority in (3, 2, 2):
        storm.call("A", priority)
    browser = storm.ils.browser
    board = browser.get("/wide-area/")
    assert [incident.number for incident, _ in board.context["rows"]] == [2, 3]
    assert "These are the most urgent." in board.text
    assert "A PDF holds 2 entries." in browser.get("/wide-area/incidents/?as=pdf").text

    post = storm.activate("A", by_fax=True)
    assert [packet.incidents.count() for packet in post.packets.all()] == [2, 1]
    overview = {"act": "overview", "done": "1 " * 1001}
    assert "Give up to 1000 incident" in browser.post(post.get_absolute_url(), overview).text

    with pytest.raises(ValidationError, match="limit is 500"):
        storm.stage(1, reason="x" * 501)
    with pytest.raises(ValidationError, match="limit is 500"):
        storm.do(storm.ils, resources.ask_for_help, post, "x" * 501)
    file = BytesIO(table("A"))
    with pytest.raises(ValidationError, match="more than 2 rows"):
        importing.import_territory(file, storm.control, dry_run=False, by=command_line())

from io import BytesIO

import pytest
from django.urls import reverse
from pypdf import PdfReader

from forms_templates.renderings import pdf
from messaging import diary
from tests.pages.reading import opens, posts


@pytest.fixture
def warning(rhine):
    return rhine.R5.warns(km=600, exercise=True, substances=[{"name": "Diesel"}])


@pytest.fixture
def journal(warning):
    return reverse("journal", args=[warning.incident_id])


def test_an_entry_stays_within_its_centre_and_is_corrected_by_a_further_one(rhine, journal):
    seen = posts(rhine.R5, journal, topic="call", text="Rang the harbour.", happened_at="8:30")
    assert "08:30 CET Call: Rang the harbour." in seen.all("own")[0]
    correct = seen.links["Correct this"]

    wrong, right = posts(rhine.R5, correct, text="It was the lock.").all("own")
    assert "Rang the harbour." in wrong
    assert "corrected by entry" in wrong
    assert "It was the lock." in right

    assert opens(rhine.R6, journal).all("own") == []
    assert rhine.R6.browser.get(correct).status_code == 404
    assert len(opens(rhine.S, journal).all("own")) == 2
    assert "Only your centre's own entries" in posts(rhine.S, correct, text="No.").text


@pytest.mark.parametrize(("time", "error"), [("11.03.2026 08:00", "future"), ("soon", "“soon”")])
def test_a_wrong_time_is_refused_and_the_text_is_kept(rhine, journal, time, error):
    seen = posts(rhine.R5, journal, topic="call", text="Rang the harbour.", happened_at=time)
    assert error in seen.all("field-error")[0]
    assert seen.main.find(".//textarea").text == "Rang the harbour."
    assert seen.all("own") == []


def test_the_paper_holds_the_facts_and_what_its_reader_may_see(rhine, warning, journal):
    rhine.R5.warns(warning, remarks="Still leaking.")
    rhine.R5.does(diary.add_entry, warning, topic="action", text="Boom laid at <Děčín>.")
    rhine.R6.does(diary.add_entry, warning, topic="action", text="Intake closed.")

    response = rhine.R5.browser.get(opens(rhine.R5, journal).links["Print as PDF"])
    text = " ".join(page.extract_text() for page in PdfReader(BytesIO(response.getvalue())).pages)
    for words in ("ÜBUNG", "Diesel", "warning (follow-up 1)", "Boom laid at <Děčín>."):
        assert words in text
    assert "Intake closed." not in text


def test_a_paper_that_fails_leads_back_to_the_page(rhine, journal, monkeypatch):
    monkeypatch.setattr(pdf, "COMMAND", ("false",))
    seen = opens(rhine.R5, opens(rhine.R5, journal).links["Print as PDF"])
    assert "The PDF could not be made" in seen.text
    assert seen.all("journal")

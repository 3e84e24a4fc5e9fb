from copy import copy
from datetime import timedelta
from io import BytesIO

import pytest
from django.utils import timezone
from pypdf import PdfReader

from forms_templates.renderings import pdf
from messaging.filing.drafts import begin
from messaging.filing.duplicates import likely_duplicates
from messaging.filing.models import Draft
from messaging.filing.review import send_draft
from messaging.filing.worksheet import Worksheet
from messaging.models import Message
from tests.filing.tab import Tab
from tests.timeline import addressed


def test_a_second_press_sends_nothing_more(rhine, clock):
    tab = Tab(rhine.R6).fill(km="700").to_review()
    same_page, stale, seal = copy(tab), Draft.objects.get(), tab.values["seal"][0]
    warning = tab.send()
    clock.advance(minutes=2)
    assert "It is not sent again" in same_page.press("Send").text
    assert send_draft(stale, seal=seal, by=rhine.R6.person, now=timezone.now()) == warning
    assert warning.idempotency_key == str(stale.uuid)
    rhine.expect(mail_to="R7 S")


def test_the_time_that_was_reviewed_is_the_time_that_is_sent(rhine, clock):
    tab = Tab(rhine.R6).fill(km="700").to_review()
    clock.advance(minutes=7)
    assert tab.send().report["observed_at"] == "2026-03-10T08:00:00+00:00"


def test_a_form_that_a_colleague_changed_is_reviewed_again(rhine):
    tab = Tab(rhine.R6).fill(km="700").to_review()
    Tab(rhine.R6, Draft.objects.get().get_absolute_url()).fill(remarks="It burns").pause()
    assert "Nothing was sent" in tab.press("Send").text
    assert "It burns" in tab.text
    assert Message.objects.count() == 0
    assert tab.send().report["remarks"] == "It burns"


def test_recipients_that_the_incident_added_are_reviewed_again(rhine):
    warning = rhine.R6.warns(km=700)
    tab = Tab.continuing(rhine.R7, warning, "note").fill(remarks="Intakes shut").to_review()
    rhine.R6.warns(warning, also_to="R5")
    assert "Nothing was sent" in tab.press("Send note to R6").text
    assert tab.act == "Send note to R5, R6"


def test_a_centre_that_is_ticked_is_named_on_the_button_before_anything_goes(rhine):
    tab = Tab(rhine.R6).fill(km="700").to_review()
    old_page = copy(tab)
    old_page.values = dict(tab.values)
    assert tab.fill(also_to="R2").press("Send").act == "Send warning to R2, R7"
    assert old_page.press("Send").act == "Send warning to R2, R7"
    assert addressed(tab.send()) == "R2 R7"


def test_a_recipient_without_any_contact_is_pointed_out(rhine):
    tab = Tab(rhine.R6).fill(km="700").to_review()
    assert "has no contact" not in tab.text
    rhine.R7.centre.contacts.update(is_active=False)
    assert "has no contact" in tab.open(tab.path).text


@pytest.mark.rule("DA10")
def test_a_request_and_warning_is_recommended_where_the_plan_does(danube, rhine):
    answers = {"harm": "no", "search": "yes"}
    assert "recommends" not in Tab(rhine.R6).fill(answers, km="700").to_review().text
    tab = Tab(danube.PIAC_AT).fill(answers, km="2135").to_review()
    assert tab.press("Change to Request-and-Warning").send().kind == "search_and_warning"


def test_which_incidents_are_likely_duplicates(rhine):
    first = rhine.R4.warns(km=500, substances=[{"name": "Diesel"}])
    for hours, km, name, is_exercise, found in [
        (0, "520", "Benzene", False, [first]),
        (0, "630", "", False, []),
        (24, "630", "", False, [first]),
        (24, "630", "Benzene", False, []),
        (0, "630", "diesel", False, [first]),
        (0, "500", "Diesel", True, []),
    ]:
        now = timezone.now() + timedelta(hours=hours)
        draft = begin("warning", by=rhine.R5.person, now=now)
        draft.typed = {"river": ["rhine"], "km": [km], "substances.0.name": [name]}
        draft.is_exercise = is_exercise
        sheet = Worksheet.of(draft, rhine.R5.person, now)
        assert sheet.place
        assert likely_duplicates(sheet) == found, (hours, km, name)


def test_a_duplicate_can_be_added_to_the_incident_instead(rhine):
    first = rhine.R4.warns(km=500, substances=[{"name": "Diesel"}])
    tab = Tab(rhine.R5).fill(km="510").press("Continue").fill(remarks="Seen here too").to_review()
    assert "Already reported?" in tab.text
    assert "Already reported?" not in tab.press("Add to 2026/R4/1").text
    second = tab.send()
    assert second.incident == first.incident
    assert second.report == first.report | {"km": 510, "remarks": "Seen here too"}


def test_the_preview_cannot_pass_for_the_message(rhine):
    tab = Tab(rhine.R6).fill(km="700").to_review()
    response = tab.client.get(tab.path.replace("review/", "form.pdf"))
    pages = PdfReader(BytesIO(response.getvalue())).pages
    assert {"DRAFT, not sent" in page.extract_text() for page in pages} == {True}


def test_a_preview_that_fails_does_not_hold_the_alarm_back(rhine, monkeypatch):
    def fail(sheet):
        raise pdf.RenderingFailed("no fonts")

    monkeypatch.setattr(pdf, "render_pdf", fail)
    tab = Tab(rhine.R6).fill(km="700").to_review()
    assert "You can still send" in tab.open(tab.path.replace("review/", "form.pdf")).text
    assert tab.send().kind == "warning"

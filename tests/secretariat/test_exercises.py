import io

import pypdf
import pytest
from django.utils import timezone

from messaging.exercises import tasks
from messaging.exercises.models import Exercise
from messaging.filing.models import Draft
from rivers.models import PlanVersion

SCENARIO = {
    "title": "Barge aground",
    "text": "A barge loses diesel at the bridge.",
    "starter": "R4",
    "starts_at": "10.03.2026 12:00",
    "kind": "warning",
    "river": "rhine",
    "km": "500",
    "bank": "right",
    "substance": "Diesel",
    "amount": "1,5",
    "unit": "m3",
}


def schedule(rhine, **changes):
    response = rhine.S.browser.post("/exercises/new/", SCENARIO | changes)
    assert response.status_code == 302, response.context["form"].errors
    return Exercise.objects.first()


def everyone(river):
    return " ".join(river.plan.centres)


def test_an_unannounced_exercise_is_run_watched_and_evaluated(rhine, clock, smtp_server):
    exercise = schedule(rhine)
    page = exercise.get_absolute_url()
    tasks.keep_time()
    rhine.expect()
    assert rhine.R4.browser.get(page).status_code == 404

    clock.advance(hours=3)
    tasks.keep_time()
    tasks.keep_time()
    rhine.expect(exercise_start_notice_to="R4")
    assert "A barge loses diesel" in rhine.R4.mails[-1].text
    draft = Draft.objects.get()
    assert (draft.is_exercise, draft.prepared["substances"][0]["amount"]) == (True, 1.5)
    assert draft.get_absolute_url() in rhine.R4.browser.get(page).text
    assert "has sent nothing yet" in rhine.S.browser.get(page).text
    assert rhine.R5.browser.get(page).status_code == 404

    smtp_server.refuse("r7@rhine.example")
    warning = rhine.R4.warns(km=500, bank="right", exercise=True)
    rhine.settle()
    clock.advance(minutes=12)
    rhine.R5.confirms(warning)
    clock.advance(minutes=58)
    rhine.settle()
    rhine.R6.confirms(warning)
    smtp_server.accept()
    assert "In time: 1. Late: 1. Not confirmed: 1." in rhine.S.browser.get(page).text
    theirs = rhine.R5.browser.get(page).text
    assert "In time" not in theirs
    assert "A barge loses" not in theirs

    rhine.R6.browser.post(page, {"text": "Our printer was off."})
    rhine.settle()
    rhine.S.browser.post(f"{page}evaluation/")
    rhine.expect(exercise_evaluation_notice_to=everyone(rhine))
    mail = rhine.R7.mails[-1]
    for fact in ("12 min", "Officer of R5", "70 min", "r7@rhine.example", "Our printer was off."):
        assert fact in mail.text
    paper = rhine.R1.browser.get(f"{page}evaluation.pdf").getvalue()
    assert [part.get_content() for part in mail.mail.iter_attachments()] == [paper]
    assert "Our printer was off." in pypdf.PdfReader(io.BytesIO(paper)).pages[0].extract_text()


def test_an_announced_exercise_is_told_moved_and_called_off(rhine, clock):
    page = schedule(rhine, is_announced="on").get_absolute_url()
    rhine.expect(exercise_planned_notice_to=everyone(rhine))
    assert "A barge loses" not in rhine.R5.mails[-1].text + rhine.R5.browser.get(page).text

    form = rhine.S.browser.get(f"{page}scenario/").context["form"]
    kept = {name: form.initial.get(name) or "" for name in form.fields}
    rhine.S.browser.post(f"{page}scenario/", kept | {"text": "Now two barges."})
    rhine.expect()
    rhine.S.browser.post(f"{page}scenario/", kept | {"starts_at": "11.03.2026 08:00"})
    rhine.expect(exercise_planned_notice_to=everyone(rhine))
    assert Exercise.objects.get().report["substances"][0]["amount"] == 1.5

    assert rhine.R4.browser.post(f"{page}cancel/").status_code == 403
    rhine.S.browser.post(f"{page}cancel/")
    clock.advance(days=2)
    tasks.keep_time()
    rhine.expect(exercise_off_notice_to=everyone(rhine))


def test_a_bad_scenario_is_refused_beside_its_field(rhine):
    browser = rhine.S.browser
    for field, bad in [
        ("starts_at", "01.01.2026 08:00"),
        ("starts_at", "01.01.2030 08:00"),
        ("km", "5000"),
        ("text", ""),
        ("text", "x" * 10_001),
    ]:
        page = browser.post("/exercises/new/", SCENARIO | {field: bad})
        assert list(page.context["form"].errors) == [field]
        assert "Barge aground" in page.text


@pytest.mark.rule("EL14", "DA12")
def test_the_secretariat_is_reminded_yearly_on_the_elbe_and_twice_on_the_danube(
    elbe, danube, rhine, clock
):
    def after(days):
        clock.advance(days=days)
        tasks.keep_time()

    PlanVersion.objects.update(loaded_at=timezone.now())
    after(150)
    danube.expect()
    after(3)
    danube.expect(exercise_due_notice_to=danube.plan.secretariat)
    after(20)
    danube.expect()

    own = danube.PIAC_DE.warns(km=2380, exercise=True)
    danube[danube.plan.secretariat].browser.post(f"/exercises/of/{own.incident_id}/")
    danube.PIAC_AT.confirms(own)
    danube.settle()
    after(150)
    danube.expect(still_open_notice_to="PIAC-DE")
    elbe.expect()
    after(13)
    elbe.expect(exercise_due_notice_to="IKSE")
    rhine.expect()


def test_the_rhine_reminds_as_its_secretariat_sets_it(rhine, clock):
    PlanVersion.objects.update(loaded_at=timezone.now())
    rhine.S.browser.post("/plan/exercise/", {"every_months": "3", "version": 1})
    clock.advance(days=62)
    tasks.keep_time()
    rhine.expect(exercise_due_notice_to="S")

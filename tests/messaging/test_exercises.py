import io

import pytest
from django.core.exceptions import ValidationError
from pypdf import PdfReader

from messaging import ending
from tests.timeline import incident_of


@pytest.mark.rule("RH13", "RH15")
def test_one_switch_marks_every_message_form_and_notice(rhine, clock):
    warning = rhine.R6.warns(km=700, exercise=True)
    rhine.R7.sends("note", warning, remarks="Which substance?")
    clock.advance(minutes=61)
    rhine.settle()
    rhine.R6.clears(warning, "danger_over")
    rhine.settle()

    assert len(rhine.smtp.messages) == 8
    for received in rhine.smtp.messages:
        assert received.mail["Subject"].startswith(
            "SOS - Rhein Übung - Rhin Exercice - Rijn Oefening"
        )
        assert "ÜBUNG - EXERCICE - OEFENING" in received.text
        for pdf in received.attachments.values():
            pages = PdfReader(io.BytesIO(pdf)).pages
            assert all("übung" in page.extract_text().lower() for page in pages)


@pytest.mark.rule("RH13")
def test_an_exercise_and_a_real_incident_never_mix(rhine):
    with pytest.raises(ValidationError, match="This incident is real"):
        rhine.R6.warns(rhine.R6.warns(km=700), exercise=True)
    with pytest.raises(ValidationError, match="This incident is an exercise"):
        rhine.R6.warns(rhine.R6.warns(km=700, exercise=True), exercise=False)


@pytest.mark.rule("EL14")
def test_an_elbe_exercise_has_an_all_clear_only_if_its_scenario_asks(elbe, clock):
    first = elbe.E2.warns(km=326, km_system="de", exercise=True)
    with pytest.raises(ValidationError, match="Say that it does, or close the exercise"):
        elbe.E2.clears(first, "danger_over")
    elbe.E2.does(ending.close, first)
    elbe.settle()
    clock.advance(hours=2)
    elbe.expect()

    second = elbe.E2.warns(km=326, km_system="de", exercise=True)
    elbe.E2.clears(second, "danger_over", scenario_has_all_clear=True)
    assert not incident_of(second).is_open


@pytest.mark.rule("DA6")
def test_a_danube_test_is_sent_again_once_only(danube, clock):
    danube.PIAC_DE.warns(km=2380, exercise=True)
    danube.expect(mail_to="PIAC-AT ICPDR")
    assert danube.PIAC_AT.mails[-1].mail["Subject"].startswith("TEST")
    clock.advance(hours=3)
    danube.expect(mail_to="PIAC-AT", overdue_notice_to="PIAC-DE")
    clock.advance(hours=12)
    danube.expect()

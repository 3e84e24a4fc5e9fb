"""Notes, questions, replies, informal messages and attachments."""

import pytest
from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile
from django.utils import timezone

from messaging import attachments
from tests.timeline import addressed, holders, incident_of


def uploads(desk, name, content):
    return attachments.upload(ContentFile(content, name), by=desk.person, now=timezone.now()).pk


@pytest.mark.rule("RH8")
def test_rhine_notes_and_replies_go_to_all_who_got_the_report(rhine):
    warning = rhine.R5.warns(km=600)
    rhine.settle()
    question = rhine.R7.sends("note", warning, remarks="Is it soluble?")
    rhine.expect(mail_to="R5 R6 S")
    answer = rhine.R5.sends("reply", answering=question, remarks="No, it floats.")
    rhine.expect(mail_to="R6 R7 S")
    assert (answer.in_reply_to, answer.incident) == (question, warning.incident)
    assert "No, it floats." in rhine.R6.mails[-1].text


@pytest.mark.rule("EL11")
def test_an_elbe_question_goes_to_the_centre_concerned_with_copies_to_all(elbe):
    warning = elbe.L1.warns(km=920.6)
    elbe.settle()
    question = elbe.E2.sends("note", warning, remarks="Which cyanide?")
    assert (addressed(question), addressed(question, "copy")) == ("L1", "E1 H1 E3 IKSE GMLZ MZP")
    answer = elbe.L1.sends("reply", answering=question, remarks="Sodium cyanide.")
    assert addressed(answer) == "E2"
    assert addressed(elbe.E2.sends("note", warning, remarks="Seen yet?", also_to="E1")) == "E1"
    assert [r.centre.code for r in answer.recipients.all() if r.must_confirm] == ["E2"]


@pytest.mark.rule("DA10", "DA11")
def test_an_informal_message_is_no_alert_and_no_accident(danube, clock):
    rumour = danube.PIAC_HU.sends("informal", remarks="We hear of dead fish.", also_to="PIAC-RO")
    danube.expect(mail_to="PIAC-RO ICPDR")
    assert danube.PIAC_RO.mails[-1].text.startswith("Informal message, not an alert")
    assert (incident_of(rumour).is_informal, holders(rumour)) == (True, "")

    danube.PIAC_RO.sends("informal", answering=rumour, remarks="We are checking.")
    danube.expect(mail_to="PIAC-HU ICPDR")
    clock.advance(days=2)
    danube.expect()

    with pytest.raises(ValidationError, match="file a new report"):
        danube.PIAC_RO.warns(rumour, river="somes", place="Baia Mare")
    assert incident_of(danube.PIAC_HU.warns(km=1650)).reference == "2026/PIAC-HU/1"


@pytest.mark.rule("DA5", "DA11")
def test_a_message_never_goes_silently_to_nobody(danube):
    with pytest.raises(ValidationError, match="Choose who is to get it"):
        danube.PIAC_HU.sends("informal", remarks="Anybody?")
    brook = {"river": "other", "water_name": "Mill brook", "place": "Ford"}
    with pytest.raises(ValidationError, match="Choose who is to get it"):
        danube.PIAC_HU.warns(**brook)
    assert addressed(danube.PIAC_HU.warns(**brook, also_to="PIAC-HR")) == "PIAC-HR"


def test_attachments_go_with_the_mail_and_its_relay_unchanged(elbe):
    readings = "místo;µg/l\r\nKolín;520\r\n".encode("cp1250")
    elbe.L1.warns(km=920.6, attachments=(uploads(elbe.L1, "C:\\Lab\\měření.csv", readings),))
    elbe.settle()
    assert elbe.E3.mails[-1].attachments["měření.csv"] == readings


def test_large_attachments_never_put_the_warning_at_risk(rhine):
    rhine.R6.warns(km=700, attachments=(uploads(rhine.R6, "slick.jpg", b"x" * 6_000_000),))
    rhine.expect(mail_to="R7 S")
    assert list(rhine.R7.mails[-1].attachments) == ["2026-r6-1-warning.pdf"]
    assert "Too large to mail, and on the page:\n- slick.jpg" in rhine.R7.mails[-1].text.replace(
        "\r", ""
    )


def test_the_limits_on_attachments_are_named(rhine):
    with pytest.raises(ValidationError, match="a file may have 10 MB"):
        uploads(rhine.R6, "film.mp4", b"x" * 10_000_001)
    with pytest.raises(ValidationError, match="empty"):
        uploads(rhine.R6, "nothing.txt", b"")
    two = tuple(uploads(rhine.R6, "photo.jpg", b"x" * 8_000_000) for _ in range(2))
    with pytest.raises(ValidationError, match="a message may have 15 MB"):
        rhine.R6.warns(km=700, attachments=two)
    with pytest.raises(ValidationError, match="uploaded no file"):
        rhine.R5.warns(km=600, attachments=two[:1])

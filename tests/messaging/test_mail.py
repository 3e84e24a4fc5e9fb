"""The mail as it arrives, and the outbox when things go wrong."""

import io

import pytest
from django.db import DatabaseError
from django.utils import timezone
from pypdf import PdfReader

from alertplan.centres.models import Contact
from forms_templates.renderings import pdf
from messaging import deadlines, journal, tasks
from messaging.delivery import courier, documents, results
from messaging.delivery.channels.adapter import Receipt
from messaging.delivery.models import Delivery
from messaging.models import Document, Incident, Message


def deliveries(desk, message):
    found = Delivery.objects.filter(letter__recipient=desk.receipt_of(message))
    return [(d.channel, d.state) for d in found]


def kinds(desk):
    return [received.text.splitlines()[0].split(" - ")[0] for received in desk.mails]


@pytest.mark.rule("RH11", "RH15")
def test_the_mail_is_as_the_plan_prescribes(rhine):
    diesel = [{"name": "Diesel", "amount": 12, "unit": "m3"}]
    warning = rhine.R5.warns(km=600, place="Neuwied", substances=diesel, remarks="Booms are out.")
    rhine.expect(mail_to="R6 R7 S")

    (received,) = rhine.R6.mails
    assert received.recipients == ["r6@rhine.example"]
    assert received.mail["To"] == "r6@rhine.example, r7@rhine.example, s@rhine.example"
    assert received.mail["Importance"] == "high"
    assert received.mail["Subject"].startswith("SOS - Rhein - Rhin - Rijn - ")
    assert received.text.startswith("Warnung - Avertissement - Waarschuwing")
    assert all(words in received.text for words in ("Neuwied", "12 m³", "Booms are out."))

    (form,) = received.attachments.values()
    text = " ".join(page.extract_text() for page in PdfReader(io.BytesIO(form)).pages)
    assert all(words in text for words in ("Warnung", "Avertissement", "Waarschuwing", "Neuwied"))

    assert rhine.R6.receipt_of(warning).link in received.text
    assert rhine.R6.link != rhine.R7.link
    assert "/c/" not in rhine.S.mails[0].text


def test_peoples_text_stays_out_of_the_headers(rhine):
    rhine.R6.warns(km=700, title="Oil\r\nBcc: someone@else.example\x00\u2028")
    rhine.expect(mail_to="R7 S")
    assert rhine.R7.mails[0].mail["Subject"].endswith("Oil Bcc: someone@else.example")


def test_if_the_pdf_fails_the_mail_still_goes_and_the_failure_shows(rhine, clock, errors):
    def fail(sheet):
        raise pdf.RenderingFailed("out of memory")

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pdf, "render_pdf", fail)
        warning = rhine.R6.warns(km=700, remarks="Booms are out.")
        rhine.expect(mail_to="R7 S")
    errors.clear()
    assert rhine.R7.mails[0].attachments == {}
    assert "Booms are out." in rhine.R7.mails[0].text
    assert "The PDF could not be made" in rhine.R7.mails[0].text
    assert any("out of memory" in line for line in rhine.R6.journal(warning))

    clock.advance(minutes=61)
    rhine.expect(mail_to="R7", overdue_notice_to="R6")
    assert len(rhine.R7.mails[-1].attachments) == 1


def test_a_temporary_failure_is_retried_and_delays_nobody_else(rhine, clock):
    rhine.smtp.defer("r6@rhine.example")
    warning = rhine.R5.warns(km=600)
    rhine.expect(mail_to="R7 S")
    assert deliveries(rhine.R6, warning) == [("email", "queued")]

    clock.advance(minutes=3)
    rhine.expect(undelivered_notice_to="R5")
    assert "We keep trying." in rhine.R5.mails[-1].text
    rhine.smtp.accept()
    clock.advance(seconds=30)
    rhine.expect(mail_to="R6")
    assert sum("is delayed" in line for line in rhine.R5.journal(warning)) == 1


def test_a_refused_address_moves_to_the_next_and_tells_the_sender_once(rhine, clock):
    rhine.smtp.refuse("r7@rhine.example")
    warning = rhine.R6.warns(km=700)
    rhine.expect(mail_to="S", undelivered_notice_to="R6")
    notice = rhine.R6.mails[-1].text
    assert "550 5.1.1 No such mailbox" in notice
    assert "R7 Lelystad: +44 20 7946 0106" in notice
    assert deliveries(rhine.R7, warning) == [("email", "failed")]

    clock.advance(minutes=61)
    rhine.expect(overdue_notice_to="R6")


def test_a_centre_with_no_contact_is_never_skipped_in_silence(rhine):
    Contact.objects.filter(centre=rhine.R7.centre).update(is_active=False)
    rhine.R6.warns(km=700)
    rhine.expect(mail_to="S", undelivered_notice_to="R6")
    assert "the centre has no contact" in rhine.R6.mails[-1].text


def test_mail_that_is_not_set_up_never_counts_as_sent(rhine, settings):
    settings.EMAIL_IS_SET_UP = False
    warning = rhine.R6.warns(km=700)
    rhine.expect()
    assert deliveries(rhine.R7, warning) == [("email", "failed")]
    assert any("not set up" in line for line in rhine.R6.journal(warning))


def test_a_contact_gets_an_incidents_messages_in_order_but_a_warning_first(rhine, clock):
    rhine.smtp.defer("r7@rhine.example")
    information = rhine.R6.informs(km=700)
    rhine.R6.sends("note", information, remarks="More soon.")
    rhine.settle()
    rhine.smtp.accept()

    rhine.R6.informs(km=800)  # another incident waits for nothing
    rhine.expect(mail_to="R7 S")
    rhine.R6.warns(information)
    rhine.R6.clears(information, "danger_over")
    rhine.settle()
    assert kinds(rhine.R7)[1:] == ["Warnung", "Information", "Nachricht", "Entwarnung"]


def test_a_second_renderer_joins_in_only_under_a_backlog(rhine, monkeypatch):
    monkeypatch.setattr(documents, "BACKLOG", 2)
    rendered = Document.objects.filter(state=Document.State.READY)
    rhine.R6.warns(km=700)
    tasks.render_backlog()
    assert rendered.count() == 0
    rhine.R6.warns(km=710, place="Second place")
    tasks.render_backlog()
    assert rendered.count() == 2
    rhine.expect(mail_to="R7 S R7 S")
    [form] = rhine.R7.mails[1].attachments.values()
    assert "Second place" in PdfReader(io.BytesIO(form)).pages[1].extract_text()


def test_what_a_dead_worker_had_claimed_goes_when_its_lease_ends(rhine, clock):
    warning = rhine.R6.warns(km=700)
    tasks.render()
    abandoned = courier.claim_next("email", now=timezone.now())
    rhine.expect(mail_to="S")

    clock.advance(seconds=31)
    rhine.expect(mail_to="R7")
    assert rhine.R7.mails[0].mail["Message-ID"].strip().startswith(f"<{abandoned.uuid}@")
    results.record_sent(abandoned, Receipt(), now=timezone.now())  # it was only slow
    told = [line for line in rhine.R6.journal(warning) if "to R7" in line]
    assert told == [
        "The e-mail to R7 Lelystad was interrupted. It goes again, and may arrive twice.",
        "Sent to R7 Lelystad by e-mail: message.",
    ]


def test_a_crash_while_sending_leaves_nothing_half_done(rhine, monkeypatch):
    def crash(event, *args, **details):
        if event == journal.Event.HOLDS:
            raise DatabaseError("the disk is full")

    monkeypatch.setattr(journal, "record", crash)
    with pytest.raises(DatabaseError):
        rhine.R6.warns(km=700)
    assert (Incident.objects.count(), Message.objects.count(), Delivery.objects.count()) == (
        0,
        0,
        0,
    )


def test_one_repeat_that_keeps_failing_does_not_hold_up_the_others(rhine, clock, errors):
    broken, _ = rhine.R5.warns(km=600), rhine.R6.warns(km=700)
    rhine.settle()
    repeat = deadlines.repeat

    def fail_for_one(post, recipient, *, now):
        repeat(post, recipient, now=now)
        assert post.message != broken

    clock.advance(minutes=61)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(deadlines, "repeat", fail_for_one)
        rhine.expect(mail_to="R7", overdue_notice_to="R6")
    assert errors
    errors.clear()
    rhine.expect(mail_to="R6 R7", overdue_notice_to="R5")

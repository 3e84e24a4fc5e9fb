import email.policy
from email.message import EmailMessage

import pytest

from alertplan.centres.models import Role
from messaging.fallback import codes, reading
from messaging.inbound.models import Arrival
from messaging.models import Message
from tests.fallback.kits import WARNING, WARNING_AS_STORED, X, as_text, filled, submit
from tests.inbound.post import arrives, mail
from tests.timeline import holders

OWN = "r5@rhine.example"
HELD = {"report_held_notice_to": "R5 S"}


@pytest.fixture
def code(rhine):
    return codes.kit_of(rhine.R5.centre).code


def with_files(text, **files):
    written = email.message_from_bytes(
        mail(text, sender=OWN), EmailMessage, policy=email.policy.SMTP
    )
    for name, content in files.items():
        written.add_attachment(content, "application", "octet-stream", filename=name)
    return written.as_bytes()


def test_a_filled_pdf_with_the_code_is_routed_at_once_and_only_once(rhine, code):
    text = f"Our code: {code.lower().replace('-', ' ')}"
    assert arrives(with_files(text, form=filled(WARNING), photo=b"\xff\xd8")) == "report"
    rhine.expect(mail_to="R6 R7 S", report_received_notice_to="R5")
    warning = Message.objects.get()
    assert warning.report == WARNING_AS_STORED
    assert [file.name for file in warning.attachments.all()] == ["photo"]
    assert "To: R6, R7, S" in rhine.R5.mails[-1].text
    assert code not in rhine.R6.mails[-1].text + rhine.R5.mails[-1].text
    assert f"It came from {OWN}" in " ".join(rhine.S.journal(warning))
    assert not Arrival.objects.get().is_waiting

    arrives(mail(f"{code}\n{as_text(WARNING | {'sent.to': 'R2'})}", sender=OWN))
    rhine.expect(report_received_notice_to="R5")
    assert "NOT gone to these. Please tell them yourself:\r\n- R2" in rhine.R5.mails[-1].text


@pytest.mark.parametrize("forgery", ["no code", "another's code", "old code", "another's address"])
def test_a_from_line_alone_and_a_code_alone_raise_no_alarm(rhine, code, forgery):
    rhine.R5.person.role = Role.ADMINISTRATOR
    if forgery == "old code":
        codes.renew(by=rhine.R5.person)
    text = {"no code": "", "another's code": codes.kit_of(rhine.R4.centre).code}.get(forgery, code)
    sender = "r4@rhine.example" if forgery == "another's address" else OWN
    assert arrives(mail(f"{text}\n{as_text(WARNING)}", sender=sender)) == "report"
    rhine.expect(**HELD)
    assert not Message.objects.exists()
    assert "Heizöl" not in rhine.S.mails[-1].text
    address = Arrival.objects.get().get_absolute_url()
    desks = (rhine.R5, rhine.S, rhine.R4)
    assert [desk.browser.get(address).status_code for desk in desks] == [200, 200, 404]


def test_a_flood_of_forgeries_alerts_once_and_holds_up_no_true_report(rhine, code):
    for __ in range(4):
        arrives(mail(as_text(WARNING), sender=OWN))
    rhine.expect(**HELD)
    assert len([arrival for arrival in Arrival.objects.all() if arrival.is_waiting]) == 4
    arrives(mail(as_text(WARNING), sender=OWN, subject=code))
    rhine.expect(mail_to="R6 R7 S", report_received_notice_to="R5")


def test_the_centre_sends_its_held_report_from_the_review_list(rhine):
    arrives(with_files("", form=filled(WARNING)))
    rhine.expect(**HELD)
    arrival = Arrival.objects.get()
    entry = f"/fallback/enter/mail/{arrival.pk}/"
    assert entry in rhine.R5.browser.get(arrival.get_absolute_url()).text
    assert "from the kit of R5" in rhine.S.browser.post(entry, follow=True).text
    submit(rhine.R5, rhine.R5.browser.post(entry, follow=True))
    rhine.expect(mail_to="R6 R7 S")
    assert Arrival.objects.get().settlement == "entered"


def test_an_answer_that_cannot_be_read_holds_no_warning_back(rhine, code):
    slips = {"km": "6005", "place": "", "river": "", "substances.0.amount": "12", "sent.date": "x"}
    arrives(mail(f"{code}\n{as_text(WARNING | slips)}", sender=OWN))
    rhine.expect(mail_to="R3 R4 R6 R7 S", report_received_notice_to="R5")
    report = Message.objects.get().report
    assert (report["place"], report["substances"]) == ("km 6005", [{"name": "Heizöl [EL]"}])
    assert report["remarks"].startswith(WARNING["remarks"])
    assert {line.rpartition(": ")[2] for line in report["remarks"].splitlines()[2:]} == {
        "12",
        "6005",
    }
    assert "needs a unit" in rhine.R5.mails[-1].text


@pytest.mark.parametrize(
    ("form", "cause"),
    [
        (lambda: filled(WARNING)[:-500], "damaged"),
        (lambda: filled({"km": "600"}), "which kind of message"),
        (lambda: filled(WARNING | {"km": "", "place": ""}), "kilometre or the name"),
        (lambda: b"\xff\xd8 a photo", "A scan has to be typed in"),
    ],
)
def test_a_mail_that_cannot_be_sent_is_answered_with_the_cause(rhine, code, form, cause):
    arrives(with_files(code, form=form()))
    rhine.expect(**HELD)
    assert cause in rhine.R5.mails[-1].text
    assert cause in Arrival.objects.get().detail


def test_a_missing_answer_is_named_by_its_label(elbe):
    text = as_text({"tick.threshold": X, "place": "Schmilka"}, "1 elbe E1 report live")
    arrives(mail(f"{codes.kit_of(elbe.E1.centre).code}\n{text}", sender="e1@elbe.example"))
    assert Arrival.objects.get().detail.count(": This is needed to send.") == 2


def test_a_follow_up_finds_its_incident_and_an_all_clear_has_to_name_it(rhine, code, clock):
    warning = rhine.R5.warns(km=600, place="Koblenz")
    rhine.settle()
    news = {"kind": "warning", "tick.follow_up": X, "fish_kill.true": X}
    arrives(mail(f"{code}\n{as_text(news)}", sender=OWN))
    rhine.expect(mail_to="R6 R7 S", report_received_notice_to="R5")
    assert warning.incident.messages.last().report == warning.report | {"fish_kill": True}

    over = as_text({"ground.danger_over": X, "reason": "Bound"}, "1 rhine R5 all_clear live")
    arrives(mail(f"{code}\n{over}", sender=OWN, subject=f"{warning.incident.reference}1"))
    rhine.expect(**HELD)
    arrives(mail(f"{code}\n{over}", sender=OWN, subject=f"Re: {warning.incident.reference}"))
    rhine.expect(mail_to="R6 R7 S", report_received_notice_to="R5")
    assert holders(warning) == ""


def test_an_exercise_is_no_twin_of_a_real_warning_and_nor_is_next_weeks_spill(rhine, code, clock):
    bare = {"kind": "warning", "km": "600"}
    arrives(mail(f"{code}\n{as_text(bare, '1 rhine R5 report exercise')}", sender=OWN))
    arrives(mail(f"{code}\n{as_text(bare)}", sender=OWN))
    clock.advance(days=7)
    arrives(mail(f"{code}\n{as_text(bare)}", sender=OWN))
    assert [m.incident.is_exercise for m in Message.objects.all()] == [True, False, False]


def test_an_automatic_reply_that_quotes_a_form_sends_nothing(rhine, code):
    quoting = mail(f"{code}\n{as_text(WARNING)}", sender=OWN, Auto_Submitted="auto-replied")
    assert arrives(quoting) == "auto_reply"
    rhine.expect()


def test_a_failure_in_the_subject_makes_no_bounce_of_a_report(rhine, code):
    by_a_desk_system = {"subject": "Pump failure: oil", "Auto_Submitted": "auto-generated"}
    assert arrives(mail(f"{code}\n{as_text(WARNING)}", sender=OWN, **by_a_desk_system)) == "report"
    rhine.expect(mail_to="R6 R7 S", report_received_notice_to="R5")


def test_a_neighbours_form_is_held_for_the_centre_that_mailed_it_with_its_code(rhine, code):
    arrives(mail(f"{code}\n{as_text(WARNING, '1 rhine R4 report live')}", sender=OWN))
    rhine.expect(**HELD)
    assert "from the kit of R4" in rhine.R5.mails[-1].text
    assert rhine.R4.browser.get(Arrival.objects.get().get_absolute_url()).status_code == 404


def test_an_all_clear_that_a_later_warning_has_overtaken_is_held(rhine, code, clock):
    warning = rhine.R5.warns(km=600)
    clock.advance(minutes=30)
    rhine.R5.warns(warning, remarks="It leaks again.")
    rhine.settle()

    def all_clear_of(time):
        written = {"ground.danger_over": X, "sent.date": "10.03.2026", "sent.time": time}
        text = as_text(written, "1 rhine R5 all_clear live")
        arrives(mail(f"{code}\n{text}", sender=OWN, subject=warning.incident.reference))

    all_clear_of("09:10")
    rhine.expect(**HELD)
    assert "warned again at 10.03.2026 09:30 CET" in rhine.R5.mails[-1].text
    assert holders(warning) == "R5"
    all_clear_of("09:30")
    assert holders(warning) == ""


def test_a_mail_that_waited_through_an_outage_goes_out_and_says_when_it_was_written(rhine, code):
    arrives(mail(f"{code}\n{as_text(WARNING)}", sender=OWN))
    rhine.expect(mail_to="R6 R7 S", report_received_notice_to="R5")
    assert "10.03.2026 07:45 CET" in rhine.R6.mails[-1].text
    assert "entered at 10.03.2026 09:00 CET" in rhine.R6.mails[-1].text

    arrives(with_files(f"{code}\n{as_text(WARNING)}", forgotten=b"\xff\xd8"))
    rhine.expect(report_received_notice_to="R5")
    assert "did not go with it:\r\n- forgotten" in rhine.R5.mails[-1].text


def test_pdfs_past_the_limit_are_named_as_unread_and_hold_no_report_back(rhine, code, monkeypatch):
    monkeypatch.setattr(reading, "MOST_PDFS", 1)
    arrives(with_files(code, form=filled(WARNING), analysis=b"%PDF-1.7"))
    rhine.expect(mail_to="R6 R7 S", report_received_notice_to="R5", **HELD)
    assert Arrival.objects.get().detail == "Only 1 PDFs of one mail are read."

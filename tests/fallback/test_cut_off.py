import email.policy
from email.message import EmailMessage

import pytest

from alertplan.centres.models import Role
from messaging.fallback import codes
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

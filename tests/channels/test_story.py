"""One warning on the Elbe, on a night when little works at the first try."""

from io import StringIO

import pytest
from django.core.management import call_command

from tests.channels.wires import connect, pages, states
from tests.stand_ins.twilio import spoken

BOUNCE = """\
From: MAILER-DAEMON@mail.example
To: alertplan@alertplan.example
Subject: Undelivered Mail Returned to Sender
Message-ID: <bounce@mail.example>
Content-Type: multipart/report; report-type=delivery-status; boundary=b

--b

Your message could not be delivered.
--b
Content-Type: message/delivery-status

Reporting-MTA: dns; mail.example

Final-Recipient: rfc822; e3@elbe.example
Action: failed
Status: 5.1.1
Diagnostic-Code: smtp; 550 5.1.1 No such mailbox
--b
Content-Type: text/rfc822-headers

Message-ID: {message_id}
--b--
"""


@pytest.mark.rule("EL8")
def test_the_mail_bounces_the_fax_fails_once_and_a_key_press_confirms(
    elbe, clock, twilio, hylafax, tmp_path
):
    connect(elbe, "E3", "fax")
    machine = elbe.E3.centre.address_on("fax")
    warning = elbe.H1.warns(km=450, bank="right")
    elbe.expect(mail_to="E2 E3 IKSE GMLZ")
    elbe.E2.confirms(warning)
    elbe.expect(confirmation_to="H1")

    bounce = tmp_path / "bounce.eml"
    bounce.write_text(BOUNCE.format(message_id=elbe.E3.mails[0].mail["Message-ID"]))
    call_command("import_mail", bounce, stdout=StringIO())
    elbe.expect(undelivered_notice_to="H1")
    assert "E3 Hamburg: +44 20 7946 0104" in elbe.H1.mails[-1].text

    hylafax.fail_next("Busy signal detected")
    hylafax.plug_in_modem()
    for _ in range(2):
        hylafax.finish_jobs()
        clock.advance(seconds=15)
        elbe.expect()
        clock.advance(seconds=60)
        elbe.expect()
    (received,) = hylafax.received_by(machine)
    assert len(pages(received)) > 2
    assert states(elbe.E3, warning, "fax") == ["delivered"]

    # A fax in a tray is no confirmation.
    elbe.smtp.refuse("e3@elbe.example")
    clock.advance(hours=1)
    elbe.expect(call_to="E3", overdue_notice_to="H1")
    (call,) = twilio.calls
    assert "2026/Potsdam/1" in spoken(call["Twiml"])
    assert call.press("1") == "Thank you. You have confirmed."
    call.ends()
    hylafax.finish_jobs()
    clock.advance(hours=3)
    elbe.expect(confirmation_to="H1")

    story = [line for line in elbe.H1.journal(warning) if "E3 Hamburg" in line]
    refused = "the address or number was refused (550 5.1.1 No such mailbox)"
    assert story == [
        "Sent to E3 Hamburg by e-mail: message.",
        f"The e-mail to E3 Hamburg failed: {refused}.",
        "E3 Hamburg is tried by fax instead.",
        "Sent to E3 Hamburg by fax: message.",
        "The fax to E3 Hamburg is delayed and will be retried: "
        "the line was busy (Busy signal detected).",
        "Sent to E3 Hamburg by fax: message.",
        "Delivered to E3 Hamburg by fax: message.",
        "Repeat 1 to E3 Hamburg, which has not confirmed: warning.",
        f"The e-mail to E3 Hamburg failed: {refused}.",
        "Sent to E3 Hamburg by fax: repeat.",
        "Sent to E3 Hamburg by telephone: repeat.",
        "Delivered to E3 Hamburg by telephone: repeat.",
        "E3 Hamburg confirmed by a key press: warning, read and understood.",
        "Delivered to E3 Hamburg by fax: repeat.",
    ]

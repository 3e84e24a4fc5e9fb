"""Mail as other people's programs write it."""

import email.policy
from email.message import EmailMessage
from email.utils import make_msgid

from django.utils import timezone

from messaging.inbound import receiving

REPLIES = "replies@alerts.example"


def mail(text="", *, sender, subject="", to=None, html=None, file=None, **headers):
    """`to` is the mail of ours that it answers."""
    written = EmailMessage(email.policy.SMTP)
    written["From"], written["To"] = sender, REPLIES
    written["Subject"] = subject or (f"Re: {to.mail['Subject']}" if to else "A question")
    written["Message-ID"] = make_msgid(domain="centre.example")
    if to:
        written["In-Reply-To"] = to.mail["Message-ID"]
    for name, value in headers.items():
        written[name.replace("_", "-")] = value
    written.set_content(html or text, subtype="html" if html else "plain")
    if file:
        written.add_attachment(b"%PDF-1.7", "application", "pdf", filename=file)
    return written.as_bytes()


def report(message_id, *recipients, returned="text/rfc822-headers"):
    """By RFC 3464. Each recipient is an address, an action and a status."""
    blocks = "".join(
        f"\nFinal-Recipient: rfc822; {address}\nAction: {action}\nStatus: {status}\n"
        f"Diagnostic-Code: smtp; {status} so says\n the server\n"
        for address, action, status in recipients
    )
    return (
        f"From: MAILER-DAEMON@mx.example\nSubject: Raport\nMessage-ID: {make_msgid(domain='mx')}\n"
        'Content-Type: multipart/report; report-type=delivery-status; boundary="b"\n\n'
        "--b\n\nWords in some language.\n"
        f"--b\nContent-Type: message/delivery-status\n\nReporting-MTA: dns; mx.example\n{blocks}\n"
        f"--b\nContent-Type: {returned}\n\nMessage-ID: {message_id}\nSubject: SOS\n\n--b--\n"
    ).encode()


def arrives(raw):
    """The class that it is given."""
    return receiving.receive(raw, now=timezone.now()).category

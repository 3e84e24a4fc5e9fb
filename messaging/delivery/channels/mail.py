"""E-mail, over SMTP or through an Anymail provider."""

import smtplib
from datetime import timedelta
from email.header import Header
from email.utils import formataddr, parseaddr
from typing import Any
from uuid import uuid4

from anymail import exceptions as anymail
from anymail.backends.base import AnymailBaseBackend
from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.utils.translation import gettext as _

from messaging.delivery.channels.adapter import Adapter, Receipt
from messaging.delivery.models import Delivery, Letter
from messaging.delivery.problems import GiveUp, Problem, TryLater, Undelivered
from messaging.models import Document


class Mail(Adapter):
    needs_pdf = True
    reads = ("letter__sender", "letter__document")
    patience = timedelta(days=3)
    width = 8

    def is_set_up(self) -> bool:
        return bool(settings.EMAIL_IS_SET_UP)

    def send(self, delivery: Delivery) -> Receipt:
        return hand_over(compose(delivery))


class _Mail(EmailMessage):
    def message(self, **options: Any) -> Any:
        # Django folds a long subject with accents so that it starts with a space. Centres filter
        # on the prescribed start.
        message = super().message(**options)
        if message.is_multipart():
            message.set_boundary(uuid4().hex)  # or Python searches the whole PDF for a free one
        if not self.subject.isascii():
            subject = Header(str(self.subject), "utf-8", header_name="Subject")
            message.replace_header("Subject", subject)
        return message


def compose(delivery: Delivery) -> EmailMessage:
    letter = delivery.letter
    connection = get_connection()
    headers = {
        "Message-ID": message_id(delivery),
        "Importance": "high",
        "X-Priority": "1",
        # RFC 3834, and Exchange's own way: no out-of-office replies, please.
        "Auto-Submitted": "auto-generated",
        "X-Auto-Response-Suppress": "OOF, AutoReply",
    }
    if letter.incident_id:
        headers["References"] = f"<incident-{letter.incident_id}@{_domain()}>"
    # The header names all recipients and the envelope one, since the link is personal.
    # A provider's API cannot tell the two apart; there the form in the body names them.
    if letter.shown_to and not isinstance(connection, AnymailBaseBackend):
        headers["To"] = ", ".join(dict.fromkeys([*letter.shown_to, delivery.address]))
    mail = _Mail(
        subject=letter.subject,
        body=letter.text,
        from_email=_from(letter),
        to=[delivery.address],
        reply_to=[settings.REPLY_ADDRESS] if settings.REPLY_ADDRESS else None,
        headers=headers,
        connection=connection,
    )
    if letter.document and letter.document.state == Document.State.READY:
        mail.attach(letter.document.filename, bytes(letter.document.pdf), "application/pdf")
    elif letter.document:
        mail.body = (
            f"{letter.text}\n{_('The PDF could not be made. The text above is complete.')}\n"
        )
    for file in letter.attachments.defer(None):
        # Django would re-encode a text file and parse a saved mail. They go as they came.
        is_parsed = file.content_type.startswith(("text/", "message/", "multipart/"))
        content_type = "application/octet-stream" if is_parsed else file.content_type
        mail.attach(file.name, bytes(file.content), content_type)
    return mail


def hand_over(mail: EmailMessage) -> Receipt:
    try:
        mail.send()
    except anymail.AnymailError as error:
        raise _provider_problem(error) from error
    except OSError as error:  # smtplib's own errors too
        raise _smtp_problem(error) from error
    status = getattr(mail, "anymail_status", None)
    return Receipt(provider_id=str(status.message_id or "") if status else "")


def message_id(delivery: Delivery) -> str:
    return f"<{delivery.uuid}@{_domain()}>"


def _from(letter: Letter) -> str:
    address = parseaddr(settings.DEFAULT_FROM_EMAIL)[1]
    return formataddr((f"{letter.sender} (alertplan)" if letter.sender else "alertplan", address))


def _domain() -> str:
    return parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2]


def _smtp_problem(error: OSError) -> Undelivered:
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        code, words = next(iter(error.recipients.values()))
        return _by_reply_code(code, words, Problem.BAD_ADDRESS)
    if isinstance(error, smtplib.SMTPDataError):
        return _by_reply_code(error.smtp_code, error.smtp_error, Problem.REFUSED)
    # What is left is wrong on our side, where the operator can mend it: the mail waits for that.
    if isinstance(error, smtplib.SMTPAuthenticationError | smtplib.SMTPSenderRefused):
        return TryLater(Problem.SIGN_IN_REFUSED, _reply(error.smtp_code, error.smtp_error))
    return TryLater(Problem.UNREACHABLE, error)


def _by_reply_code(code: int, words: bytes | str, problem: Problem) -> Undelivered:
    if code >= 500:
        return GiveUp(problem, _reply(code, words))
    return TryLater(Problem.DEFERRED, _reply(code, words))


def _reply(code: int, words: bytes | str) -> str:
    return f"{code} {words.decode(errors='replace') if isinstance(words, bytes) else words}"


def _provider_problem(error: anymail.AnymailError) -> Undelivered:
    if isinstance(error, anymail.AnymailRecipientsRefused | anymail.AnymailInvalidAddress):
        return GiveUp(Problem.BAD_ADDRESS, error)
    if not isinstance(error, anymail.AnymailAPIError):
        return GiveUp(Problem.REFUSED, error)
    if error.status_code is None:
        return TryLater(Problem.UNREACHABLE, error)
    if error.status_code in (401, 403):
        return TryLater(Problem.SIGN_IN_REFUSED, error)
    if error.status_code in (408, 429) or error.status_code >= 500:
        return TryLater(Problem.DEFERRED, error)
    return GiveUp(Problem.REFUSED, error)

import asyncio
import email.policy
import threading
from dataclasses import dataclass
from email.message import EmailMessage

from aiosmtpd.controller import Controller

from tests.services.waiting import HOST, free_port


@dataclass
class Received:
    sender: str
    recipients: list[str]
    mail: EmailMessage

    @property
    def text(self):
        return self.mail.get_body(("plain",)).get_content()

    @property
    def attachments(self):
        return {part.get_filename(): part.get_content() for part in self.mail.iter_attachments()}


class SmtpServer:
    """Keeps what it is sent in `messages`, and misbehaves when told to."""

    host = HOST

    def __init__(self, **smtp_options):
        self.port = free_port()
        self.url = f"smtp://{self.host}:{self.port}"
        self.messages: list[Received] = []
        self.attempts: list[str] = []  # every recipient asked for, refused or not
        self._smtp_options = smtp_options
        self._controller = None
        self._refusals = {}
        self._is_stalling = threading.Event()

    def start(self):
        self._controller = Controller(
            self, self.host, self.port, server_hostname="mail.example", **self._smtp_options
        )
        self._controller.start()

    def stop(self):
        if self._controller:
            self._controller.stop()
            self._controller = None

    def refuse(self, address=None, reply="550 5.1.1 No such mailbox"):
        """Refuse one address for good, or all of them."""
        self._refusals[address] = reply

    def defer(self, address=None):
        self.refuse(address, "451 4.3.0 Try again later")

    def stall(self):
        """Leave senders hanging after they name a recipient."""
        self._is_stalling.set()

    def accept(self):
        """Undo refuse, defer and stall."""
        self._refusals.clear()
        self._is_stalling.clear()

    def messages_to(self, address):
        return [message for message in self.messages if address in message.recipients]

    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
        self.attempts.append(address)
        while self._is_stalling.is_set():
            await asyncio.sleep(0.02)
        if refusal := self._refusals.get(address) or self._refusals.get(None):
            return refusal
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        mail = email.message_from_bytes(envelope.content, policy=email.policy.default)
        self.messages.append(Received(envelope.mail_from, list(envelope.rcpt_tos), mail))
        return "250 OK"

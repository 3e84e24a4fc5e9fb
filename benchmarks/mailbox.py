"""A mail server that notes when each mail came, and reads it only when asked."""

import email.policy
import time
from dataclasses import dataclass
from email.message import EmailMessage
from functools import cached_property
from typing import Any

from tests.services.smtp import SmtpServer


@dataclass
class Arrival:
    at: float  # on the monotonic clock
    address: str
    content: bytes

    @cached_property
    def mail(self) -> EmailMessage:
        return email.message_from_bytes(self.content, policy=email.policy.default)


class Mailbox(SmtpServer):
    def __init__(self) -> None:
        super().__init__()
        self.arrivals: list[Arrival] = []

    async def handle_DATA(self, server: Any, session: Any, envelope: Any) -> str:  # noqa: N802
        self.arrivals.append(Arrival(time.monotonic(), envelope.rcpt_tos[0], envelope.content))
        return "250 OK"

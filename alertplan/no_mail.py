"""The mail backend while no mail is set up. Django's own would try port 25, or drop the mail."""

from collections.abc import Sequence

from django.core.mail import EmailMessage
from django.core.mail.backends.base import BaseEmailBackend


class EmailBackend(BaseEmailBackend):
    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        raise ConnectionError("No mail server is set up. Set EMAIL_URL.")

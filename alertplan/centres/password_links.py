"""The one-time link on which a person chooses a password. It is signed, and never stored."""

from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from alertplan.centres.models import Person


class LinkSigner(PasswordResetTokenGenerator):
    """Django ends a link with a new password or a sign-in. Here a newer link ends it too."""

    def _make_hash_value(self, user: Any, timestamp: int) -> str:
        issued = user.link_issued_at and user.link_issued_at.timestamp()
        return f"{super()._make_hash_value(user, timestamp)}{issued}{user.is_active}"


signer = LinkSigner()


def link_for(person: Person) -> str:
    who = urlsafe_base64_encode(str(person.pk).encode())
    return settings.BASE_URL + reverse("choose_password", args=[who, signer.make_token(person)])


def expiry(issued_at: datetime) -> datetime:
    return issued_at + timedelta(seconds=settings.PASSWORD_RESET_TIMEOUT)

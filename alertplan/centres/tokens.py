"""API tokens: handing one out, and recognising it."""

import hashlib
import secrets

from django.utils.translation import gettext as _
from rest_framework import authentication, exceptions

from alertplan.centres.models import ApiToken, Person


def issue_token(person: Person, *, label: str = "") -> str:
    """Return a new token. It cannot be shown again."""
    token = secrets.token_urlsafe(32)
    ApiToken.objects.create(person=person, digest=_digest(token), label=label)
    return token


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[Person, ApiToken]:
        token = (
            ApiToken.objects.select_related("person__centre")
            .filter(digest=_digest(key), revoked_at=None, person__is_active=True)
            .first()
        )
        if token is None:
            raise exceptions.AuthenticationFailed(_("This token is unknown or was revoked."))
        return token.person, token


def _digest(token: str) -> str:
    # A random token needs no slow hash: there is nothing to guess.
    return hashlib.sha256(token.encode()).hexdigest()

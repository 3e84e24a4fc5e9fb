"""API tokens: handing one out, revoking it, and recognising it."""

import hashlib
import secrets
from datetime import datetime

from django.utils.translation import gettext as _
from rest_framework import authentication, exceptions

from alertplan.centres import changes
from alertplan.centres.changes import Event
from alertplan.centres.models import ApiToken, Person
from alertplan.centres.permissions import belongs_to_a_centre, may_manage_account, require


def issue_token(person: Person, *, label: str = "") -> str:
    """Return a new token. It cannot be shown again."""
    require(belongs_to_a_centre(person), _("A token stands for a person at a centre."))
    token = secrets.token_urlsafe(32)
    ApiToken.objects.create(person=person, digest=_digest(token), label=label)
    changes.record_account(Event.TOKEN_ISSUED, person, by=person, label=label)
    return token


def revoke_token(token: ApiToken, *, by: Person, now: datetime) -> None:
    require(
        token.person == by or may_manage_account(by, token.person),
        _("Only its owner, or whoever manages the account, can revoke a token."),
    )
    if ApiToken.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=now):
        changes.record_account(Event.TOKEN_REVOKED, token.person, by=by, label=token.label)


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

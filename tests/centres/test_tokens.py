import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone
from rest_framework.exceptions import AuthenticationFailed

from alertplan.centres.tokens import TokenAuthentication, issue_token, revoke_token


def owner_of(token):
    return TokenAuthentication().authenticate_credentials(token)[0]


def test_a_token_is_shown_once_and_works_until_revoked(cast, client):
    client.force_login(cast.officer)
    page = client.post("/accounts/tokens/", {"label": "dispatch"})
    token = page.context["new_token"]
    assert token in page.text
    assert token not in client.get("/accounts/tokens/").text
    assert owner_of(token) == cast.officer

    client.post(f"/accounts/tokens/{cast.officer.tokens.get().pk}/revoke/")
    with pytest.raises(AuthenticationFailed):
        owner_of(token)


def test_another_centres_administrator_cannot_revoke_a_token(cast):
    issue_token(cast.officer)
    with pytest.raises(PermissionDenied):
        revoke_token(cast.officer.tokens.get(), by=cast.neighbour, now=timezone.now())


def test_an_operator_has_no_centre_for_a_token_to_stand_for(cast):
    with pytest.raises(PermissionDenied):
        issue_token(cast.operator)

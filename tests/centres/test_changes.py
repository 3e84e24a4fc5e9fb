import pytest
from django.utils import timezone

from alertplan.centres import contacts, people
from alertplan.centres.models import Role
from alertplan.centres.tokens import issue_token, revoke_token

OF_CONTACTS = [
    "New contact: e-mail desk@aa.example.",
    "Rank 2: e-mail a1@aa.example.",
    "No longer in use: e-mail a1@aa.example.",
]
OF_THE_OFFICER = [
    "officer got the API token “dispatch”.",
    "The API token “dispatch” of officer was revoked.",
    "A password link for officer was shown.",
]
OF_THE_NEWCOMER = [
    "Night desk got an account as duty officer.",
    "Night desk is now centre administrator.",
    "The account of Night desk was deactivated.",
]


@pytest.mark.parametrize(
    ("who", "expected"),
    [
        ("administrator", OF_CONTACTS + OF_THE_OFFICER + OF_THE_NEWCOMER),
        ("secretariat", OF_CONTACTS + OF_THE_OFFICER + OF_THE_NEWCOMER),
        ("operator", OF_CONTACTS + OF_THE_OFFICER + OF_THE_NEWCOMER),
        ("officer", OF_CONTACTS + OF_THE_OFFICER),
        ("neighbour", OF_CONTACTS),
        ("stranger", []),
    ],
)
def test_every_change_is_logged_for_those_whom_it_concerns(cast, client, who, expected):
    by, now = cast.administrator, timezone.now()
    contacts.add_contact(cast.upper, channel="email", address="desk@aa.example", by=by)
    contacts.rank_contact(cast.mailbox, 2, by=by)
    contacts.switch_contact(cast.mailbox, on=False, by=by)
    contacts.switch_contact(cast.mailbox, on=False, by=by)
    issue_token(cast.officer, label="dispatch")
    revoke_token(cast.officer.tokens.get(), by=cast.officer, now=now)
    people.issue_password_link(cast.officer, by=by, now=now)
    night = people.add_person(
        cast.upper, username="night", name="Night desk", role="officer", by=by
    )
    people.change_role(night, Role.ADMINISTRATOR, by=by)
    people.deactivate_person(night, by=by, now=now)

    client.force_login(getattr(cast, who))
    rows = client.get("/directory/changes/").context["rows"]
    assert [sentence for __, sentence in reversed(rows)] == expected

"""What the tests of real processes share: a staffed site, its mail, and the passing of time."""

import json
import os
import re
from collections import Counter

import pytest

from tests.services.waiting import wait_until

# Each brings its own database, so the suite's pass on PostgreSQL would only do the same again.
runs_once = pytest.mark.skipif(
    bool(os.environ.get("DATABASE_URL")), reason="does not depend on the suite's database"
)

STAFF = """
import json
from alertplan.centres.contacts import add_contact
from alertplan.centres.models import Centre
from alertplan.centres.people import add_person
from alertplan.centres.permissions import command_line
from alertplan.centres.tokens import issue_token

by, tokens = command_line(), {{}}
for centre in Centre.objects.filter(plan={plan!r}):
    address = f"{{centre.code}}@{{centre.plan}}.example".lower()
    add_contact(centre, channel="email", address=address, by=by)
    officer = add_person(centre, username=address, name="Officer", role="officer", by=by)
    tokens[centre.code] = issue_token(officer)
print(json.dumps(tokens))
"""

# The processes' clocks cannot be moved, so everything that they wait for is moved instead.
LET_PASS = """
from datetime import timedelta
from django.db import transaction
from django.db.models import F
from messaging.delivery.models import Delivery
from messaging.models import Recipient

with transaction.atomic():
    for model, fields in [
        (Recipient, ["confirm_by", "repeat_at"]),
        (Delivery, ["due_at", "leased_until"]),
    ]:
        model.objects.update(**{{name: F(name) - timedelta(hours={hours}) for name in fields}})
"""

FALL_QUIET = """
import time
from django.utils import timezone
from alertplan.background.heartbeat import last_beat_at
from messaging.delivery.models import Delivery

for sweep in range(2):  # the second begins only when the first has done its work
    since = timezone.now()
    while last_beat_at() <= since:
        time.sleep(0.05)
while Delivery.objects.filter(state="queued").exists():
    time.sleep(0.05)
"""


def staff(site, plan):
    """Give each centre a mail address and an officer. Returns their tokens, by code."""
    return json.loads(site.shell(STAFF.format(plan=plan)))


def let_pass(site, *, hours):
    site.shell(LET_PASS.format(hours=hours))


def fall_quiet(site):
    """Wait until a whole sweep has run and the outbox is empty."""
    site.shell(FALL_QUIET)


def demo_access(site):
    return json.loads((site.data / "demo-access.json").read_text())


def link_in(mail):
    return re.search(r"http://\S+/c/[\w-]+/", mail.text)[0]


class Mailboxes:
    """A mail server's mail, by the part of the address before the @."""

    def __init__(self, smtp_server):
        self._smtp, self._seen = smtp_server, 0

    def expect(self, names):
        """Wait for these, one mail for each time that a name stands. Returns the last of each."""
        expected = Counter(names.split())
        wait_until(lambda: len(self._smtp.messages) >= self._seen + expected.total(), names)
        new = self._smtp.messages[self._seen :]
        self._seen += len(new)
        named = [(mail.recipients[0].partition("@")[0], mail) for mail in new]
        assert Counter(name for name, _ in named) == expected
        return dict(named)

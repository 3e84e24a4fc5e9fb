"""demo-access.json: a username, a password and an API token for each centre."""

import json
import secrets
import tempfile
from collections.abc import Iterator
from pathlib import Path

from django.conf import settings
from django.contrib.auth.hashers import PBKDF2PasswordHasher
from django.db import transaction

from alertplan.centres.models import Centre
from alertplan.centres.tokens import issue_token
from demo import accounts
from rivers.plan_store import current_version, plan_ids


def path() -> Path:
    return Path(settings.DATA_DIR, "demo-access.json")


def complete() -> None:
    """Give new secrets to each centre that the file lacks. The others stay."""
    entries = _read()
    with transaction.atomic():
        for centre in _centres():
            if (key := f"{centre.plan}/{centre.code}") not in entries:
                entries[key] = _new_secrets(centre)
    _write(entries)


def _centres() -> Iterator[Centre]:
    """Those of the plans, then all who have a part in the APIs of civil protection."""
    for plan in plan_ids():
        listed = current_version(plan).plan.centres
        yield from accounts.centres().filter(plan=plan, code__in=listed)
    yield from accounts.centres().exclude(warning_station=None, warning_multiplier=None)
    yield from accounts.storm_offices()


def _new_secrets(centre: Centre) -> dict[str, str]:
    person, password = accounts.account_at(centre), secrets.token_urlsafe(18)
    # A random password needs no slow hash, and dozens of those would hold up the start.
    hasher = PBKDF2PasswordHasher()
    person.password = hasher.encode(password, hasher.salt(), iterations=1)
    person.save(update_fields=["password"])
    token = issue_token(person, label=path().name)
    return {"username": person.username, "password": password, "token": token}


def _read() -> dict[str, dict[str, str]]:
    try:
        entries = json.loads(path().read_bytes())
    except (FileNotFoundError, ValueError):
        return {}
    return entries if isinstance(entries, dict) else {}


def _write(entries: dict[str, dict[str, str]]) -> None:
    """Whole or not at all, and readable only by its owner."""
    with tempfile.NamedTemporaryFile("w", dir=path().parent, delete=False) as draft:
        draft.write(json.dumps(entries, indent=2) + "\n")
    Path(draft.name).replace(path())

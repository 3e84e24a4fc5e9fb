"""Reading a mailbox over IMAP.

The folder is only ever read. The database remembers how far, so it does not matter what a person
has opened there. The mark moves after a mail is kept, and a mail that a crash makes us fetch
again is recognised.
"""

import imaplib
import logging
import re
import ssl
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from alertplan.background import lanes
from messaging.inbound import mails, receiving, telling
from messaging.inbound.models import Mailbox

logger = logging.getLogger(__name__)

TIMEOUT_SECONDS = 20
BATCH = 100
TELL_AFTER = timedelta(minutes=10)


def failing_since() -> datetime | None:
    if not settings.IMAP:
        return None
    return Mailbox.objects.filter(name=_name()).values_list("failing_since", flat=True).first()


def read_new() -> bool:
    """Take in a batch of mails. Returns True if more are waiting."""
    mailbox, __ = Mailbox.objects.get_or_create(name=_name())
    try:
        with _connected(settings.IMAP) as server:
            uids = _new_uids(server, mailbox)
            for uid in uids[:BATCH]:
                if lanes.closed.is_set():
                    break
                _take(server, uid)
                mailbox.last_uid = uid
                mailbox.save(update_fields=["uid_validity", "last_uid"])
    except (OSError, imaplib.IMAP4.error) as error:
        _record_failure(mailbox, error, timezone.now())
        return False
    Mailbox.objects.filter(pk=mailbox.pk).update(problem="", failing_since=None, told_at=None)
    if uids:
        logger.info("Took in %d from the mailbox.", len(uids[:BATCH]))
    return len(uids) > BATCH


def _name() -> str:
    return "{username} at {host}:{port}/{folder}".format(**settings.IMAP)


@contextmanager
def _connected(account: dict[str, Any]) -> Iterator[imaplib.IMAP4]:
    # imaplib checks no certificate unless it is handed a context.
    address, timeout = (account["host"], account["port"]), TIMEOUT_SECONDS
    server: imaplib.IMAP4
    if account["use_ssl"]:
        context = ssl.create_default_context()
        server = imaplib.IMAP4_SSL(*address, ssl_context=context, timeout=timeout)
    else:
        server = imaplib.IMAP4(*address, timeout=timeout)
    try:
        if account["use_tls"]:
            server.starttls(ssl.create_default_context())
        _sign_in(server, account["username"], account["password"])
        _answer(server.select(_quoted(account["folder"]), readonly=True))
        yield server
        server.logout()
    finally:
        with suppress(OSError):
            server.shutdown()


def _sign_in(server: imaplib.IMAP4, username: str, password: str) -> None:
    if (username + password).isascii():
        server.login(_quoted(username), password)
    else:  # LOGIN takes ASCII only
        server.authenticate("PLAIN", lambda challenge: f"\0{username}\0{password}".encode())


def _new_uids(server: imaplib.IMAP4, mailbox: Mailbox) -> list[int]:
    validity = int(server.response("UIDVALIDITY")[1][0] or 0)
    if validity != mailbox.uid_validity:
        mailbox.uid_validity, mailbox.last_uid = validity, 0
    found = _answer(server.uid("SEARCH", "UID", f"{mailbox.last_uid + 1}:*"))
    # "n:*" always matches the newest mail, even if that lies below n.
    uids = map(int, b" ".join(filter(None, found)).split())
    return sorted(uid for uid in uids if uid > mailbox.last_uid)


def _take(server: imaplib.IMAP4, uid: int) -> None:
    fetched = _answer(server.uid("FETCH", str(uid), f"(BODY.PEEK[]<0.{mails.MAX_BYTES + 1}>)"))
    raw = next((item[1] for item in fetched if isinstance(item, tuple)), None)
    if raw is not None:
        receiving.receive_whatever(raw, now=timezone.now())
    elif any(_answer(server.uid("SEARCH", "UID", str(uid)))):  # else somebody has deleted it
        why = f"The server gave nothing for mail {uid}."
        receiving.keep_unread(f"{_name()}: {why}".encode(), why, now=timezone.now())


def _answer(response: tuple[str, list[Any]]) -> list[Any]:
    status, data = response
    if status != "OK":
        raise imaplib.IMAP4.error(data[-1])
    return data


def _quoted(text: str) -> str:
    return '"{}"'.format(re.sub(r'(["\\])', r"\\\1", text))


@transaction.atomic
def _record_failure(mailbox: Mailbox, error: Exception, now: datetime) -> None:
    mailbox.refresh_from_db(from_queryset=Mailbox.objects.select_for_update())
    said = error.args[0] if error.args else None
    words = said.decode(errors="replace") if isinstance(said, bytes) else str(error)
    problem = mails.storable(words or repr(error))[:300]
    if mailbox.failing_since is None:
        logger.warning("The mailbox cannot be read: %s", problem)
    mailbox.problem, mailbox.failing_since = problem, mailbox.failing_since or now
    if mailbox.told_at is None and now - mailbox.failing_since >= TELL_AFTER:
        mailbox.told_at = now
        telling.tell_of_dead_mailbox(problem, since=mailbox.failing_since, now=now)
    mailbox.save()

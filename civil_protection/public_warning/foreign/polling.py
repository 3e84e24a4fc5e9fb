"""Polling the operator's feeds: Atom, RSS, the German portal's lists, or a CAP file itself."""

import logging
import time
from collections.abc import Iterator
from datetime import datetime, timedelta
from hashlib import sha256
from typing import Any, NamedTuple
from urllib.parse import quote, urljoin, urlsplit
from xml.etree.ElementTree import Element

import requests
import urllib3
from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from alertplan.centres.webhooks import ADDRESS
from civil_protection.public_warning.cap import documents
from civil_protection.public_warning.cap.reading import alerts_in, find_alerts, read_one
from civil_protection.public_warning.foreign.importing import store
from civil_protection.public_warning.models import Feed

logger = logging.getLogger(__name__)

EVERY = timedelta(minutes=1)
LEASE = timedelta(minutes=5)
TIMEOUT_SECONDS = 10  # to connect, and between two pieces of an answer
FILE_SECONDS = 30
ROUND_SECONDS = 120  # what is left then waits for the next round
MAX_ENTRIES = 5000
PROBLEMS_KEPT = 5


class Entry(NamedTuple):
    url: str
    version: str

    @property
    def mark(self) -> str:
        return sha256(ascii(self).encode()).hexdigest()[:20]


def feeds(now: datetime) -> list[Feed]:
    return [
        Feed.objects.get_or_create(url=url, defaults={"due_at": now})[0]
        for url in settings.CAP_FEEDS
    ]


def poll(feed: Feed, *, now: datetime) -> None:
    """One bad entry does not keep the others out, and is tried again next time."""
    if not Feed.objects.filter(pk=feed.pk, due_at__lte=now).update(due_at=now + LEASE):
        return
    feed.refresh_from_db()
    try:
        problems = _read(feed, now)
        feed.read_at = now
    except ValidationError as refusal:
        problems = refusal.messages
    problem = "\n".join(problems[:PROBLEMS_KEPT])
    if problem and problem != feed.problem:
        logger.warning("The feed %s: %s", feed, problem)
    feed.problem, feed.due_at = problem, now + EVERY
    feed.save()


def _read(feed: Feed, now: datetime) -> list[str]:
    document, problems = documents.parse(_fetch(feed.url)), []
    alerts, entries = find_alerts(document), list(_entries(document, feed.url))
    is_list = isinstance(document, list) or (
        isinstance(document, Element) and documents.name_of(document) in ("feed", "rss")
    )
    if not (is_list or alerts):
        raise ValidationError(_("This is neither a feed nor a CAP message."))
    if len(alerts) + len(entries) > MAX_ENTRIES:
        raise ValidationError(_("This feed has more than %d entries.") % MAX_ENTRIES)
    for alert in alerts:
        try:
            store(read_one(alert).alert, now=now)
        except ValidationError as refusal:
            problems += refusal.messages

    fetched = set(feed.fetched) & {entry.mark for entry in entries}
    deadline = time.monotonic() + ROUND_SECONDS
    for entry in entries:
        if entry.mark in fetched or time.monotonic() > deadline:
            continue
        try:
            for reading in alerts_in(documents.parse(_fetch(entry.url))):
                store(reading.alert, now=now)
            fetched.add(entry.mark)
        except ValidationError as refusal:
            problems.append(f"{entry.url[:200]!a}: {' '.join(refusal.messages)}")
    feed.fetched = sorted(fetched)
    return problems


def _entries(document: Any, base: str) -> Iterator[Entry]:
    if isinstance(document, list):
        for item in document:  # the portal's summaries, such as api31/mowas/mapData.json
            if isinstance(item, dict) and "id" in item and "identifier" not in item:
                name = quote(str(item["id"]), safe="", errors="replace")
                yield Entry(urljoin(base, f"../warnings/{name}.json"), str(item.get("version")))
    elif isinstance(document, Element):
        for item in document.iter():
            if documents.name_of(item) in ("entry", "item") and not find_alerts(item):
                yield from _linked(item, base)


def _linked(item: Element, base: str) -> Iterator[Entry]:
    """The link that says it is CAP, or else the first."""
    links = [child for child in item if documents.name_of(child) in ("link", "enclosure")]
    links.sort(key=lambda link: "cap" not in link.get("type", ""))
    times = [c.text or "" for c in item if documents.name_of(c) in ("updated", "pubDate")]
    for link in links[:1]:
        address = (link.get("href") or link.get("url") or link.text or "").strip()
        try:
            yield Entry(urljoin(base, address), "".join(times))
        except ValueError:
            yield Entry(address, "")  # to be refused by name


def _fetch(url: str) -> bytes:
    """Only from the servers of the operator's feeds, so that no feed can aim us elsewhere."""
    servers = {urlsplit(feed)[:2] for feed in settings.CAP_FEEDS}
    if not ADDRESS.fullmatch(url.partition("#")[0]) or urlsplit(url)[:2] not in servers:
        raise ValidationError(_("This is not on the server of a feed, and was not fetched."))
    deadline, content = time.monotonic() + FILE_SECONDS, bytearray()
    try:
        with requests.get(
            url,
            headers={"user-agent": "alertplan"},
            timeout=TIMEOUT_SECONDS,
            allow_redirects=False,
            stream=True,
        ) as response:
            if response.status_code != requests.codes.ok:
                raise ValidationError(_("The server answered HTTP %d.") % response.status_code)
            while len(content) <= documents.MAX_BYTES and (
                piece := response.raw.read1(65536, decode_content=True)
            ):
                content += piece
                if time.monotonic() > deadline:
                    raise ValidationError(_("The server took too long."))
    except (requests.RequestException, urllib3.exceptions.HTTPError) as error:
        raise ValidationError(_("The server did not answer (%s).") % type(error).__name__) from None
    return bytes(content)

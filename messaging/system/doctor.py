"""Whether this installation could carry a warning now, and what to do where it could not."""

from collections.abc import Callable, Iterator
from datetime import datetime
from enum import StrEnum
from typing import NamedTuple
from urllib.parse import urlsplit

import redis
import requests
from django.conf import settings
from django.core import mail
from django.db import Error as DatabaseFailure
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from alertplan.centres.models import Centre, Channel, Contact, Person, Role
from alertplan.centres.permissions import command_line
from alertplan.logs import without_secrets
from forms_templates.renderings import pdf
from messaging.inbound import mailbox
from messaging.system.status import Status, status_for

TIMEOUT_SECONDS = 5
LOOPBACK = ("127.0.0.1", "localhost", "::1")
FONT_PACKAGES = "libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-dejavu-core"
SETTINGS = {
    Channel.EMAIL: "EMAIL_URL or ALERTPLAN_EMAIL_PROVIDER",
    Channel.FAX: "ALERTPLAN_FAX_GATEWAY or ALERTPLAN_HYLAFAX_SERVER",
    Channel.WEBHOOK: "ALERTPLAN_WEBHOOK_ORIGINS",
    **dict.fromkeys(
        (Channel.SMS, Channel.MMS, Channel.VOICE),
        "ALERTPLAN_TWILIO_ACCOUNT_SID, ALERTPLAN_TWILIO_AUTH_TOKEN and ALERTPLAN_TWILIO_NUMBER",
    ),
}


class Level(StrEnum):
    OK = "ok"
    WARNING = "warning"
    FAILED = "failed"


class Finding(NamedTuple):
    check: str
    level: Level
    text: str
    remedy: str = ""


def examine(now: datetime) -> Iterator[Finding]:
    database = _database()
    yield database
    checks: list[Callable[[], Finding]] = [_broker, _fonts, _mail, _base_url]
    yield from (check() for check in checks)
    if database.level is Level.OK:
        status = status_for(command_line(), now=now)
        yield _worker(status)
        yield from _channels(status)
        yield from _centres(status)


def _failed(check: str, error: object, remedy: str) -> Finding:
    return Finding(check, Level.FAILED, without_secrets(" ".join(str(error).split())), remedy)


def _database() -> Finding:
    try:
        executor = MigrationExecutor(connection)
    except DatabaseFailure as error:
        return _failed("database", error, "Start the database, and check DATABASE_URL.")
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        return _failed("database", "It is new or out of date.", "Start `alertplan serve`.")
    return Finding("database", Level.OK, f"{connection.display_name} answers, and is up to date.")


def _broker() -> Finding:
    if not settings.REDIS_URL:
        return Finding("broker", Level.OK, "None is needed: `alertplan serve` is the worker.")
    patience = {"socket_timeout": TIMEOUT_SECONDS, "socket_connect_timeout": TIMEOUT_SECONDS}
    try:
        redis.Redis.from_url(settings.REDIS_URL, **patience).ping()
    except redis.RedisError as error:
        return _failed(
            "broker", error, "Start Redis, and check REDIS_URL. Mail is slower meanwhile."
        )
    return Finding("broker", Level.OK, "Redis answers.")


def _fonts() -> Finding:
    import pypdfium2

    remedy = f"Install these: {FONT_PACKAGES}. Meanwhile mail goes without its PDF."
    try:
        with pdf.own_typesetter() as typeset:
            paper = pypdfium2.PdfDocument(typeset("<p>Děčín, Київ ☒"))
    except pdf.RenderingFailed as error:
        return _failed("fonts", error, remedy)
    fonts = {text.get_font().get_base_name() for text in paper[0].get_objects()}
    if not all("DejaVu" in font for font in fonts):
        return _failed("fonts", "Forms would not be set in DejaVu Sans.", remedy)
    return Finding("fonts", Level.OK, "A PDF can be made, in DejaVu Sans.")


def _mail() -> Finding:
    if not settings.EMAIL_IS_SET_UP:
        return _failed("e-mail", "No mail can leave.", "Set EMAIL_URL or ALERTPLAN_EMAIL_PROVIDER.")
    if settings.EMAIL_BACKEND.startswith("anymail"):
        return Finding("e-mail", Level.OK, "A provider is set. A test of a contact tries it.")
    try:
        with mail.get_connection():
            return Finding("e-mail", Level.OK, f"{settings.EMAIL_HOST} lets us in.")
    except OSError as error:
        cause = f"{settings.EMAIL_HOST}, port {settings.EMAIL_PORT}: {error}"
        return _failed("e-mail", cause, "Check the mail server, and EMAIL_URL.")


def _base_url() -> Finding:
    url, remedy = settings.BASE_URL, "Set ALERTPLAN_BASE_URL to the https address that people open."
    try:
        answer = requests.get(f"{url}/healthz", timeout=TIMEOUT_SECONDS, allow_redirects=False)
        answer.json()["worker"]
    except (requests.JSONDecodeError, KeyError, TypeError):
        cause = f"Something other than alertplan answers at {url}, with {answer.status_code}."
        return _failed("base URL", cause, f"Check the proxy. {remedy}")
    except requests.RequestException as error:
        cause = f"alertplan does not answer at {url} ({type(error).__name__})."
        return _failed("base URL", cause, f"Start the web server and its proxy. {remedy}")
    if urlsplit(url).hostname in LOOPBACK:
        return Finding("base URL", Level.WARNING, f"Links to {url} work only here.", remedy)
    if not url.startswith("https:"):
        return Finding(
            "base URL", Level.WARNING, "Passwords and links travel in the clear.", remedy
        )
    return Finding("base URL", Level.OK, f"alertplan answers at {url}.")


def _worker(status: Status) -> Finding:
    start = "`celery --app alertplan worker`" if settings.REDIS_URL else "`alertplan serve`"
    if status.is_held:
        return _failed("worker", "This restored copy sends nothing.", "Run `alertplan resume`.")
    if not status.worker_is_alive:
        return _failed("worker", "No worker has swept in the last 30 seconds.", f"Start {start}.")
    if status.is_late:
        return _failed("worker", "Work is over two minutes late.", f"Read the log of {start}.")
    if not settings.HEARTBEAT_URL:
        remedy = "Set ALERTPLAN_HEARTBEAT_URL, or have a monitor fetch /healthz."
        return Finding("worker", Level.WARNING, "It runs. No monitor gets a heartbeat.", remedy)
    return Finding("worker", Level.OK, "It runs, and nothing is late.")


def _channels(status: Status) -> Iterator[Finding]:
    for traffic in status.traffic:
        name = str(traffic.channel.label)
        if traffic.contacts and not traffic.is_set_up:
            text = f"{name} is not set up. Contacts that need it: {traffic.contacts}."
            yield Finding("channels", Level.WARNING, text, f"Set {SETTINGS[traffic.channel]}.")
        elif traffic.failed:
            text = f"Deliveries by {name} that failed in the last day: {traffic.failed}."
            yield Finding("channels", Level.WARNING, text, "The page System says why.")
        elif traffic.is_set_up:
            yield Finding("channels", Level.OK, f"{name} is set up.")
    if since := mailbox.failing_since():
        cause = f"The mailbox cannot be read since {since:%d.%m.%Y %H:%M} UTC."
        yield _failed("channels", cause, "Check ALERTPLAN_IMAP_URL.")


def _centres(status: Status) -> Iterator[Finding]:
    """A plan in which nobody has an account or a contact is not in use."""
    in_use = {
        *Contact.objects.values_list("centre__plan", flat=True),
        *Person.objects.exclude(centre=None).values_list("centre__plan", flat=True),
    }
    if not in_use:
        remedy = "Run `alertplan add_person NAME --centre PLAN/CODE` for the secretariat."
        yield _failed("centres", "No centre has an account or a contact.", remedy)
    for plan in sorted(in_use):
        staffed = Centre.objects.filter(
            plan=plan, people__role=Role.SECRETARIAT, people__is_active=True
        )
        if codes := [centre.code for centre in status.unreached if centre.plan == plan]:
            cause = f"{plan}: no channel that is set up reaches {', '.join(codes)}."
            yield _failed("centres", cause, "Add contacts, or set up their channels.")
        elif not staffed.exists():
            text = f"{plan}: the secretariat has no account."
            yield Finding("centres", Level.WARNING, text, "Run `alertplan add_person`.")
        else:
            yield Finding("centres", Level.OK, f"{plan}: every centre can be reached.")

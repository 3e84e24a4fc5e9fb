"""Reading settings from the environment. An error names the variable, and never shows a secret."""

import os
import pkgutil
import re
import secrets
import tempfile
from collections.abc import Collection
from contextlib import suppress
from email.utils import parseaddr
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, parse_qsl, unquote, urlsplit

import anymail.backends
import environ
from django.core.exceptions import ImproperlyConfigured
from django.http.request import split_domain_port

LOG_LEVELS = ("DEBUG", "INFO", "WARNING", "ERROR")
IMAP_PORTS = {"imap": 143, "imap+tls": 143, "imap+ssl": 993}
MAIL_TIMEOUT_SECONDS = 20
SHORTEST_SECRET_KEY = 32
SHORTEST_TOKEN = 16
SMTP_PORTS = {"smtp": 25, "smtp+tls": 587, "smtp+ssl": 465}


def text(name: str, default: str = "") -> str:
    """An empty variable counts as unset, which is how Compose passes one that is missing."""
    return os.environ.get(name, "").strip() or default


def data_folder(default_name: str) -> Path:
    # The default must not follow the working directory, or each folder would get its own database.
    default = Path(text("XDG_DATA_HOME", "~/.local/share"), default_name)
    folder = Path(text("ALERTPLAN_DATA") or default).expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise ImproperlyConfigured(
            f"ALERTPLAN_DATA must be a folder to write in, and {folder} is not: {error.strerror}."
        ) from None
    return folder


def secret_key(folder: Path) -> str:
    source = "ALERTPLAN_SECRET_KEY"
    if not (key := text(source)):
        path = folder / "secret-key"
        if not path.exists():
            _generate_key(path)
        source, key = str(path), path.read_text().strip()
    if len(key) < SHORTEST_SECRET_KEY:
        raise ImproperlyConfigured(f"{source} must hold at least {SHORTEST_SECRET_KEY} characters.")
    return key


def _generate_key(path: Path) -> None:
    # Web and worker may start together. A link appears whole, and only for the first of them.
    with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft:
        draft.write(secrets.token_urlsafe(50))
        draft.flush()
        os.fsync(draft.fileno())
        with suppress(FileExistsError):
            path.hardlink_to(draft.name)


def base_url() -> SplitResult:
    example = "https://alerts.example"
    url = _url("ALERTPLAN_BASE_URL", ("http", "https"), example)
    if url is None:
        return urlsplit("http://127.0.0.1:8000")
    domain, _ = split_domain_port(url.netloc)
    if not domain or url.path.strip("/") or url.query or url.fragment:
        raise ImproperlyConfigured(
            f"ALERTPLAN_BASE_URL must be a host with nothing after it but a port, like {example}."
        )
    # Spelt as a browser spells its Origin header.
    host = url.netloc.lower().removesuffix(":443" if url.scheme == "https" else ":80")
    return urlsplit(f"{url.scheme}://{host}")


def database(folder: Path) -> dict[str, Any]:
    example = "postgres://user:password@host:5432/alertplan"
    url = _url("DATABASE_URL", ("postgres", "postgresql"), example)
    if url is None:
        return {
            "ENGINE": "django.db.backends.sqlite3",
            "CONN_MAX_AGE": None,  # a new connection reads the whole schema first
            "NAME": folder / "alertplan.sqlite3",
            "OPTIONS": {
                "transaction_mode": "IMMEDIATE",
                "timeout": 20,
                "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL;",
            },
        }
    if not url.path.strip("/"):
        raise ImproperlyConfigured(f"DATABASE_URL must name a database, like {example}.")
    config: dict[str, Any] = environ.Env.db_url_config(url.geturl())
    # Without these, a server that vanishes holds a thread for a quarter of an hour or more.
    patience = {"connect_timeout": 5, "keepalives_idle": 10, "tcp_user_timeout": 30_000}
    return config | {"OPTIONS": patience | config.get("OPTIONS", {})}


def redis_url() -> str:
    url = _url("REDIS_URL", ("redis", "rediss"), "redis://host:6379/0")
    if url is None:
        return ""
    number = url.path.strip("/")
    if not url.hostname or (number and not number.isdecimal()):
        raise ImproperlyConfigured("REDIS_URL must look like redis://host:6379/0.")
    return url.geturl()


def pegelonline_url() -> str:
    example = "https://www.pegelonline.wsv.de/webservices/rest-api/v2"
    url = _url("ALERTPLAN_PEGELONLINE_URL", ("http", "https"), example)
    if url and (not url.hostname or url.query or url.fragment):
        raise ImproperlyConfigured(f"ALERTPLAN_PEGELONLINE_URL must look like {example}.")
    return url.geturl().rstrip("/") if url else ""


def tile_url() -> str:
    example = "https://tiles.example/{z}/{x}/{y}.png"
    url = _url("ALERTPLAN_TILE_URL", ("http", "https"), example)
    if url is None:
        return ""
    # The host goes into the Content-Security-Policy, so it can hold no placeholder.
    has_plain_host = split_domain_port(url.netloc)[0]
    if not has_plain_host or not all(part in url.geturl() for part in ("{z}", "{x}", "{y}")):
        raise ImproperlyConfigured(f"ALERTPLAN_TILE_URL must look like {example}.")
    return url.geturl()


def cap_feeds() -> list[str]:
    feeds = text("ALERTPLAN_CAP_FEEDS").split()
    if not all(re.fullmatch(r"https?://[\w.:\[\]-]+(/\S{0,400})?", feed) for feed in feeds):
        example = "https://one.example/feed.atom https://other.example/cap.xml"
        raise ImproperlyConfigured(f"ALERTPLAN_CAP_FEEDS must look like {example}.")
    return feeds


def twin_alert_minutes() -> int:
    minutes = text("ALERTPLAN_TWIN_ALERT_MINUTES", "5")
    if not re.fullmatch(r"[1-9][0-9]{0,2}", minutes):
        raise ImproperlyConfigured("ALERTPLAN_TWIN_ALERT_MINUTES must be a number from 1 to 999.")
    return int(minutes)


def smtp_server() -> dict[str, Any]:
    """The options of Django's SMTP backend, or none."""
    example = "smtp+tls://user:password@host:587"
    url = _url("EMAIL_URL", SMTP_PORTS, example)
    if url is None:
        return {}
    if not url.hostname:
        raise ImproperlyConfigured(f"EMAIL_URL must name a host, like {example}.")
    options = dict(parse_qsl(url.query, keep_blank_values=True))
    timeout = options.pop("timeout", str(MAIL_TIMEOUT_SECONDS))
    if options or not timeout.isdecimal() or not 1 <= int(timeout) <= 60:
        raise ImproperlyConfigured("EMAIL_URL takes one option, ?timeout=, of 1 to 60 seconds.")
    return {
        "host": url.hostname,
        "port": url.port or SMTP_PORTS[url.scheme],
        "username": unquote(url.username or ""),
        "password": unquote(url.password or ""),
        "use_tls": url.scheme == "smtp+tls",
        "use_ssl": url.scheme == "smtp+ssl",
        "timeout": int(timeout),
    }


def mail_backend() -> str:
    provider = text("ALERTPLAN_EMAIL_PROVIDER").lower()
    if provider and text("EMAIL_URL"):
        raise ImproperlyConfigured("Set EMAIL_URL or ALERTPLAN_EMAIL_PROVIDER, but not both.")
    if text("EMAIL_URL"):
        return "django.core.mail.backends.smtp.EmailBackend"
    if not provider:
        return "alertplan.no_mail.EmailBackend"
    providers = [
        module.name
        for module in pkgutil.iter_modules(anymail.backends.__path__)
        if not module.name.startswith(("base", "console", "test"))  # these send nothing
    ]
    _one_of("ALERTPLAN_EMAIL_PROVIDER", provider, providers)
    return f"anymail.backends.{provider}.EmailBackend"


def anymail_options() -> dict[str, Any]:
    names = [name for name in os.environ if name.startswith("ANYMAIL_") and text(name)]
    given = {name.removeprefix("ANYMAIL_"): text(name) for name in names}
    return given | {"REQUESTS_TIMEOUT": MAIL_TIMEOUT_SECONDS}


def from_email(host: str) -> str:
    is_domain = "." in host and not host[-1].isdigit()
    sender = text("ALERTPLAN_FROM_EMAIL", f"alertplan@{host if is_domain else 'alertplan.example'}")
    mailbox, _, domain = parseaddr(sender)[1].partition("@")
    if not (mailbox and domain and sender.isprintable()) or " " in mailbox:
        raise ImproperlyConfigured(
            "ALERTPLAN_FROM_EMAIL must be one address, like alerts@commission.example."
        )
    return sender


def proxies(default: int) -> int:
    name = "ALERTPLAN_PROXIES"
    return int(_one_of(name, text(name, str(default)), ("0", "1", "2", "3")))


def imap_account() -> dict[str, Any]:
    """The mailbox to which replies and bounces come, or none."""
    example = "imap+ssl://user:password@host/INBOX"
    url = _url("ALERTPLAN_IMAP_URL", IMAP_PORTS, example)
    if url is None:
        return {}
    folder = unquote(url.path).strip("/") or "INBOX"
    username, password = unquote(url.username or ""), unquote(url.password or "")
    is_plain = folder.isascii() and (folder + username + password).isprintable()
    if not (url.hostname and username and password and is_plain) or url.query or url.fragment:
        raise ImproperlyConfigured(
            f"ALERTPLAN_IMAP_URL must look like {example}, with a folder named in ASCII."
        )
    return {
        "host": url.hostname,
        "port": url.port or IMAP_PORTS[url.scheme],
        "username": username,
        "password": password,
        "folder": folder,
        "use_tls": url.scheme == "imap+tls",
        "use_ssl": url.scheme == "imap+ssl",
    }


def reply_address(sender: str) -> str:
    """Where a reply is read, or "" if none would be."""
    has_mailbox, secret = text("ALERTPLAN_IMAP_URL"), text("ANYMAIL_WEBHOOK_SECRET")
    if secret and ":" not in secret:
        raise ImproperlyConfigured("ANYMAIL_WEBHOOK_SECRET must be two random words: first:second.")
    if not (typed := text("ALERTPLAN_REPLY_TO")):
        return parseaddr(sender)[1] if has_mailbox else ""
    if not (has_mailbox or secret):
        raise ImproperlyConfigured(
            "ALERTPLAN_REPLY_TO needs ALERTPLAN_IMAP_URL or ANYMAIL_WEBHOOK_SECRET, "
            "or nobody would read the replies."
        )
    mailbox, _, domain = typed.partition("@")
    if not (mailbox and domain) or parseaddr(typed)[1] != typed or " " in typed:
        raise ImproperlyConfigured(
            "ALERTPLAN_REPLY_TO must be one bare address, like replies@commission.example."
        )
    return typed


def log_level() -> str:
    return _one_of("ALERTPLAN_LOG_LEVEL", text("ALERTPLAN_LOG_LEVEL", "INFO").upper(), LOG_LEVELS)


def log_format() -> str:
    name = "ALERTPLAN_LOG_FORMAT"
    return _one_of(name, text(name, "text").lower(), ("text", "json"))


def metrics_token() -> str:
    if 0 < len(token := text("ALERTPLAN_METRICS_TOKEN")) < SHORTEST_TOKEN:
        raise ImproperlyConfigured(f"ALERTPLAN_METRICS_TOKEN needs {SHORTEST_TOKEN} characters.")
    return token


def heartbeat_url() -> str:
    url = _url("ALERTPLAN_HEARTBEAT_URL", ("http", "https"), "https://monitor.example/ping/id")
    return url.geturl() if url else ""


def _one_of(name: str, value: str, choices: Collection[str]) -> str:
    if value not in choices:
        raise ImproperlyConfigured(f"{name} is {value!r}. Choose from: {', '.join(choices)}.")
    return value


def _url(name: str, schemes: Collection[str], example: str) -> SplitResult | None:
    if not (value := text(name)):
        return None
    try:
        url = urlsplit(value)
        url.port  # noqa: B018 (reading it checks it)
    except ValueError:
        raise ImproperlyConfigured(
            f"{name} has a bad host or port. It should look like {example}, "
            "with any / ? # or @ in a password percent-encoded."
        ) from None
    if url.scheme not in schemes:
        starts = " or ".join(f"{scheme}://" for scheme in schemes)
        raise ImproperlyConfigured(f"{name} must start with {starts}, like {example}.")
    return url

"""Log lines as text or JSON. Secrets are taken out here, whoever wrote the line."""

import json
import logging
import os
import re
from datetime import UTC, datetime
from functools import cache
from urllib.parse import unquote

HIDDEN = "[hidden]"
SHORTEST_SECRET = 6

_SECRET_NAME = re.compile(r"(ALERTPLAN|ANYMAIL)_.*(KEY|SECRET|TOKEN|PASSWORD|HEARTBEAT_URL)")
_PASSWORD_IN_URL = re.compile(r"(?<=://)([^\s/:@]*:)([^\s/]+)(?=@)")
# The random part of a personal link. A word has no capital or digit, and a traceback's files stay.
_TOKEN_IN_PATH = re.compile(r"(?<=/)(?=[\w:-]*[A-Z0-9])[\w:-]{20,}(?![\w:-]|\.py\b)", re.ASCII)
_OF_EVERY_RECORD = {*vars(logging.makeLogRecord({})), "message", "asctime"}


def without_secrets(text: str) -> str:
    for secret in _secrets():
        text = text.replace(secret, HIDDEN)
    return _TOKEN_IN_PATH.sub(HIDDEN, _PASSWORD_IN_URL.sub(rf"\1{HIDDEN}", text))


@cache
def _secrets() -> list[str]:
    named = [value for name, value in os.environ.items() if _SECRET_NAME.fullmatch(name)]
    urls = " ".join(value for name, value in os.environ.items() if name.endswith("_URL"))
    passwords = [unquote(password) for _user, password in _PASSWORD_IN_URL.findall(urls)]
    found = {secret.strip() for secret in named + passwords}
    return sorted((s for s in found if len(s) >= SHORTEST_SECRET), key=len, reverse=True)


class Text(logging.Formatter):
    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s: %(message)s")

    def format(self, record: logging.LogRecord) -> str:
        return without_secrets(super().format(record))


class Json(logging.Formatter):
    """One object a line, with whatever plain values came as `extra`."""

    def format(self, record: logging.LogRecord) -> str:
        extra = {
            name: value
            for name, value in vars(record).items()
            if name not in _OF_EVERY_RECORD and isinstance(value, str | int | float)
        }
        line = extra | {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "message": record.getMessage(),
        }
        if record.exc_info:
            line["traceback"] = self.formatException(record.exc_info)
        return json.dumps(
            {k: without_secrets(v) if isinstance(v, str) else v for k, v in line.items()}
        )

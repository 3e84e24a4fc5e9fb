"""What is where in a backup, and how a value is written there."""

import base64
from collections.abc import Iterable
from datetime import date, time, timedelta
from decimal import Decimal
from typing import Any
from uuid import UUID

from django.db import models
from django.db.migrations.loader import MigrationLoader
from django.utils.duration import duration_iso_string

FORMAT = 1
MANIFEST = "manifest.json"
SECRET_KEY = "secret-key"
# Who was signed in or failed to, and when a worker last ran, are not true of a copy.
LEFT_OUT = {
    "sessions.session",
    "axes.accessattempt",
    "axes.accessattemptexpiration",
    "alertplan.heartbeat",
}

Migration = tuple[str, str]
Model = type[models.Model]


class BackupError(Exception):
    pass


def models_at(loader: MigrationLoader, migrations: Iterable[Migration]) -> list[Model]:
    """As they were then, with the tables of their many-to-many fields."""
    state = loader.project_state(list(migrations))
    found = state.apps.get_models(include_auto_created=True)
    return [m for m in found if not m._meta.proxy and m._meta.label_lower not in LEFT_OUT]


def entry_of(model: Model) -> str:
    """Its first line names the columns, and each further line is a row."""
    return f"tables/{model._meta.label_lower}.jsonl"


def as_json(value: object) -> str:
    """For what `json` does not know. A field's `to_python` reads it back."""
    match value:
        case bytes() | memoryview():
            return base64.b64encode(value).decode()
        case date() | time():
            return value.isoformat()
        case timedelta():
            return duration_iso_string(value)
        case Decimal() | UUID():
            return str(value)
    raise TypeError(f"{type(value)} cannot be written to a backup")


def columns_of(model: Model) -> dict[str, "models.Field[Any, Any]"]:
    return {field.attname: field for field in model._meta.concrete_fields}

import json
import os
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from importlib.metadata import version
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import connection, models, transaction
from django.db.backends.sqlite3.base import DatabaseWrapper as SQLite
from django.db.migrations.loader import MigrationLoader

from alertplan.backups import layout
from alertplan.backups.layout import BackupError


def write_backup(path: Path, *, now: datetime) -> dict[str, Any]:
    """The file appears whole or not at all, readable only by its owner. Returns the manifest."""
    with tempfile.NamedTemporaryFile(dir=path.parent, prefix=f".{path.name}.") as draft:
        with _snapshot(), zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as archive:
            manifest = _write(archive, now)
        draft.flush()
        os.fsync(draft.fileno())
        whole = Path(f"{draft.name}.whole")
        whole.hardlink_to(draft.name)
        try:
            whole.replace(path)
        finally:
            whole.unlink(missing_ok=True)
    return manifest


@contextmanager
def _snapshot() -> Iterator[None]:
    """One moment's view of all tables, which keeps nobody from writing."""
    connection.ensure_connection()
    wrapper = transaction.get_connection()
    if isinstance(wrapper, SQLite):
        wrapper.transaction_mode = "DEFERRED"  # type: ignore[attr-defined]
    try:
        with transaction.atomic(), connection.cursor() as cursor:
            if connection.vendor == "postgresql":
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
    finally:
        connection.close()


def _write(archive: zipfile.ZipFile, now: datetime) -> dict[str, Any]:
    loader = MigrationLoader(connection)
    applied = sorted(loader.applied_migrations)
    if not applied:
        raise BackupError("This database is empty. Are ALERTPLAN_DATA and DATABASE_URL right?")
    if unknown := [migration for migration in applied if migration not in loader.graph.nodes]:
        raise BackupError(f"A newer alertplan has used this database ({'.'.join(unknown[0])}).")
    manifest = {
        "format": layout.FORMAT,
        "version": version("alertplan"),
        "made_at": now.isoformat(),
        "migrations": applied,
        "rows": {
            model._meta.label_lower: _write_table(archive, model)
            for model in layout.models_at(loader, applied)
        },
    }
    archive.writestr(layout.SECRET_KEY, settings.SECRET_KEY)
    archive.writestr(layout.MANIFEST, json.dumps(manifest, indent=2))
    return manifest


def _write_table(archive: zipfile.ZipFile, model: layout.Model) -> int:
    columns = layout.columns_of(model)
    holds_files = any(isinstance(field, models.BinaryField) for field in columns.values())
    rows = model._base_manager.order_by("pk").values_list(*columns)
    count = 0
    with archive.open(layout.entry_of(model), "w", force_zip64=True) as entry:
        entry.write(json.dumps(list(columns)).encode() + b"\n")
        for row in rows.iterator(chunk_size=10 if holds_files else 2000):
            entry.write(json.dumps(row, default=layout.as_json).encode() + b"\n")
            count += 1
    return count

import json
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from datetime import datetime
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DatabaseError, connection, transaction
from django.db.migrations.executor import MigrationExecutor

from alertplan import environment
from alertplan.backups import layout
from alertplan.backups.layout import BackupError
from alertplan.centres.models import Contact, Person
from alertplan.models import Mark

BATCH_VALUES = 900  # of one statement; the least that SQLite allows is 999
BATCH_BYTES = 5_000_000


def restore_backup(path: Path, *, now: datetime) -> dict[str, Any]:
    """Into a database that nobody uses yet. The copy is held. Returns the manifest."""
    try:
        with zipfile.ZipFile(path) as archive:
            manifest = _manifest(archive)
            if damaged := archive.testzip():
                raise BackupError(f"The backup is damaged, in {damaged}.")
            _require_unused()
            _load(archive, manifest, now)
            _take_key(archive.read(layout.SECRET_KEY).decode())
    except (zipfile.BadZipFile, zlib.error, EOFError) as error:
        raise BackupError(f"This is no backup of alertplan, or it is damaged: {error}.") from None
    call_command("migrate", interactive=False, verbosity=0)
    return manifest


def _manifest(archive: zipfile.ZipFile) -> dict[str, Any]:
    try:
        manifest: dict[str, Any] = json.loads(archive.read(layout.MANIFEST))
        number = manifest["format"]
        archive.getinfo(layout.SECRET_KEY)
    except (KeyError, TypeError, ValueError):
        raise BackupError("This zip is no backup of alertplan.") from None
    known = MigrationExecutor(connection).loader.graph.nodes
    if number != layout.FORMAT or any(tuple(m) not in known for m in manifest["migrations"]):
        raise BackupError(
            f"A newer alertplan made this backup (format {number}, version "
            f"{manifest.get('version')}). Upgrade, then restore."
        )
    return manifest


def _require_unused() -> None:
    tables = connection.introspection.table_names()
    for model in (Person, Contact):
        if model._meta.db_table in tables and model._default_manager.exists():
            raise BackupError(
                "This database has accounts or contacts, and is left as it is. Restore into a new "
                "ALERTPLAN_DATA folder, or a new PostgreSQL database."
            )


def _load(archive: zipfile.ZipFile, manifest: dict[str, Any], now: datetime) -> None:
    migrations = [(app, name) for app, name in manifest["migrations"]]
    _drop_our_tables()
    executor = MigrationExecutor(connection)
    graph = executor.loader.graph
    # A target that is applied already would be migrated back to, so only each app's last is one.
    latest = [
        m
        for m in migrations
        if not any(
            child.key in migrations and child.key[0] == m[0] for child in graph.node_map[m].children
        )
    ]
    executor.migrate(latest)
    tables = layout.models_at(executor.loader, migrations)
    try:
        with transaction.atomic(), connection.cursor() as cursor:
            for model in tables:
                if _load_table(archive, model) != manifest["rows"][model._meta.label_lower]:
                    raise BackupError(f"The backup lacks rows of {model._meta.label_lower}.")
            for statement in connection.ops.sequence_reset_sql(no_style(), tables):
                cursor.execute(statement)
            Mark.objects.update_or_create(name=Mark.Name.HELD, defaults={"set_at": now})
    except (DatabaseError, KeyError, ValueError) as error:
        raise BackupError(f"The backup's rows could not be loaded: {error}") from error


def _drop_our_tables() -> None:
    """What a first `serve` or a failed restore has left. Anybody else's tables stay."""
    present = set(connection.introspection.table_names())
    ours = {*connection.introspection.django_table_names(), "django_migrations"}
    with connection.schema_editor() as editor:
        for table in sorted(ours & present):
            editor.execute(editor.sql_delete_table % {"table": editor.quote_name(table)})


def _load_table(archive: zipfile.ZipFile, model: layout.Model) -> int:
    """By plain SQL, since saving a model would set its `auto_now` fields anew."""
    quote, columns, count = connection.ops.quote_name, layout.columns_of(model), 0
    with archive.open(layout.entry_of(model)) as entry, connection.cursor() as cursor:
        fields = [columns[name] for name in json.loads(next(iter(entry)))]
        names = ", ".join(quote(str(field.column)) for field in fields)
        blanks = f"({', '.join(['%s'] * len(fields))})"
        for lines in _batches(entry, BATCH_VALUES // len(fields)):
            values = [
                None
                if value is None
                else field.get_db_prep_save(field.to_python(value), connection)
                for line in lines
                for field, value in zip(fields, json.loads(line), strict=True)
            ]
            rows = ", ".join([blanks] * len(lines))
            cursor.execute(
                f"INSERT INTO {quote(model._meta.db_table)} ({names}) VALUES {rows}", values
            )
            count += len(lines)
    return count


def _batches(lines: Iterable[bytes], most: int) -> Iterator[list[bytes]]:
    batch: list[bytes] = []
    size = 0
    for line in lines:
        batch.append(line)
        size += len(line)
        if len(batch) >= most or size >= BATCH_BYTES:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _take_key(key: str) -> None:
    """It signs links that are out in people's mailboxes."""
    if not environment.text("ALERTPLAN_SECRET_KEY"):
        Path(settings.DATA_DIR, layout.SECRET_KEY).write_text(key)

"""The base of the import commands."""

import codecs
import json
import shutil
import sys
import tempfile
import time
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.core.management.base import BaseCommand, CommandError
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from alertplan.centres.models import Centre
from alertplan.tables.outcomes import Outcome
from alertplan.tables.problems import BadRows

SECONDS_BETWEEN_PROGRESS = 2


class ImportCommand(BaseCommand):
    """A subclass writes `load`, which stores all or nothing and raises ValidationError."""

    takes_plan = False
    _progress_shown_at = float("-inf")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("path", metavar="FILE", help="The file, or - for standard input.")
        parser.add_argument("--dry-run", action="store_true", help="Say what would be done.")
        parser.add_argument("--json", action="store_true", help="Print the result as JSON.")
        parser.add_argument(
            "--encoding", type=_encoding, default="", help="Of a CSV file, if it is misread."
        )
        if self.takes_plan:
            parser.add_argument("--plan", default="", help="The id of the plan, such as rhine.")

    def load(self, file: IO[bytes], **options: Any) -> Outcome:
        """`options` has `dry_run`, `encoding`, and with `takes_plan` the id of a loaded `plan`."""
        raise NotImplementedError

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            _require_tables()
            if self.takes_plan:
                options["plan"] = _loaded_plan(options["plan"])
            with _opened(options["path"]) as file:
                outcome = self.load(file, **options)
        except PermissionDenied as refusal:
            raise self._failure(ValidationError(str(refusal)), as_json=options["json"]) from None
        except ValidationError as refusal:
            raise self._failure(refusal, as_json=options["json"]) from None
        if options["json"]:
            self._print_json(outcome.as_json() | {"dry_run": options["dry_run"]})
        else:
            closing = "A dry run: nothing was stored." if options["dry_run"] else "Imported."
            self.stdout.write("\n".join([*outcome.as_lines(), closing]))

    def show_progress(self, rows: int, share: float | None) -> None:
        """For `Table.rows`. It goes to standard error, so that the JSON stays clean."""
        if time.monotonic() - self._progress_shown_at >= SECONDS_BETWEEN_PROGRESS:
            self._progress_shown_at = time.monotonic()
            self.stderr.write(f"{rows} rows read" + (f" ({share:.0%})" if share else ""), str)

    def _failure(self, refusal: ValidationError, *, as_json: bool) -> CommandError:
        if as_json:
            rows = refusal.problems if isinstance(refusal, BadRows) else []
            self._print_json({"errors": refusal.messages, "bad_rows": [p._asdict() for p in rows]})
        return CommandError("\n".join(["Nothing was imported.", *refusal.messages]))

    def _print_json(self, result: dict[str, Any]) -> None:
        self.stdout.write(json.dumps(result, indent=2, default=str))


@contextmanager
def _opened(path: str) -> Iterator[IO[bytes]]:
    try:
        file = sys.stdin.buffer if path == "-" else Path(path).open("rb")  # noqa: SIM115
    except OSError as error:
        raise ValidationError(f"{path}: {error.strerror}.") from None
    with file:
        if file.seekable():
            yield file
            return
        with tempfile.TemporaryFile() as copy:  # a table is read more than once
            shutil.copyfileobj(file, copy)
            copy.seek(0)
            yield copy


def _require_tables() -> None:
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        raise ValidationError("The database is not set up. Run `alertplan migrate` first.")


def _loaded_plan(typed: str) -> str:
    loaded = sorted(set(Centre.objects.values_list("plan", flat=True)))
    if not loaded:
        raise ValidationError("No plan is loaded. Run `alertplan serve` or `load_plan` first.")
    if typed.lower() not in loaded:
        raise ValidationError(f"Give --plan with one of: {', '.join(loaded)}.")
    return typed.lower()


def _encoding(typed: str) -> str:
    try:
        return typed and "".encode(typed).decode(typed) + codecs.lookup(typed).name
    except LookupError:
        raise ArgumentTypeError(f"{typed!r} is not an encoding such as windows-1250") from None

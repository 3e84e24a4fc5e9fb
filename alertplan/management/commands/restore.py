from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.db import OperationalError
from django.utils import timezone

from alertplan.backups.layout import BackupError
from alertplan.backups.restoring import restore_backup


class Command(BaseCommand):
    help = "Load a backup into a new database. The copy sends nothing until `alertplan resume`."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("path", metavar="FILE", type=Path)

    def handle(self, *args: Any, path: Path, **options: Any) -> None:
        try:
            manifest = restore_backup(path, now=timezone.now())
        except OSError as error:
            raise CommandError(f"Nothing was restored. {path}: {error.strerror}.") from None
        except (BackupError, OperationalError) as error:
            raise CommandError(f"Nothing was restored. {error}") from None
        rows = sum(manifest["rows"].values())
        self.stdout.write(f"Restored {rows} rows, as of {manifest['made_at']}.")
        self.stdout.write("This copy sends nothing until you run `alertplan resume`.")

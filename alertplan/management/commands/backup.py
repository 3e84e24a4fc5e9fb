from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.db import OperationalError
from django.utils import timezone

from alertplan.backups.layout import BackupError
from alertplan.backups.writing import write_backup


class Command(BaseCommand):
    help = "Write everything into one file, while alertplan goes on running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("path", metavar="FILE", type=Path)

    def handle(self, *args: Any, path: Path, **options: Any) -> None:
        try:
            manifest = write_backup(path, now=timezone.now())
        except OSError as error:
            raise CommandError(f"No backup was written. {path}: {error.strerror}.") from None
        except (BackupError, OperationalError) as error:
            raise CommandError(f"No backup was written. {error}") from None
        rows = sum(manifest["rows"].values())
        self.stdout.write(
            f"Wrote {rows} rows to {path}. It holds secrets: keep it as safe as the server."
        )

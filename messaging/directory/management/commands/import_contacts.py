from argparse import ArgumentParser
from typing import IO, Any

from alertplan.centres.permissions import command_line
from alertplan.tables.commands import ImportCommand
from messaging.directory.importing import Imported, import_contacts


class Command(ImportCommand):
    help = "Add the contacts in a CSV or XLSX file to a plan's centres."
    takes_plan = True

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "--replace", action="store_true", help="Switch off these centres' other contacts."
        )

    def load(self, file: IO[bytes], **options: Any) -> Imported:
        given = {name: options[name] for name in ("plan", "replace", "dry_run", "encoding")}
        return import_contacts(file, **given, by=command_line())

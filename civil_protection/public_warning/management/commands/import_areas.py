from typing import IO, Any

from alertplan.centres.permissions import command_line
from alertplan.tables.commands import ImportCommand
from civil_protection.public_warning.areas import Counts, import_areas


class Command(ImportCommand):
    help = "Imports the areas of public warnings from GeoJSON, with their regional keys."

    def load(self, file: IO[bytes], **options: Any) -> Counts:
        return import_areas(
            file, encoding=options["encoding"], dry_run=options["dry_run"], by=command_line()
        )

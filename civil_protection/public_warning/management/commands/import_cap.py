from typing import IO, Any

from django.utils import timezone

from alertplan.tables.commands import ImportCommand
from civil_protection.public_warning.cap.documents import MAX_BYTES
from civil_protection.public_warning.foreign.importing import ImportedFile, import_cap


class Command(ImportCommand):
    help = "Imports another issuer's warning: CAP 1.1 or 1.2, or the German portal's JSON."

    def load(self, file: IO[bytes], **options: Any) -> ImportedFile:
        return import_cap(
            file.read(MAX_BYTES + 1),
            now=timezone.now(),
            encoding=options["encoding"],
            dry_run=options["dry_run"],
        )

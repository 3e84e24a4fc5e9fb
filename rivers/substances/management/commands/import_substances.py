from typing import IO, Any

from alertplan.tables.commands import ImportCommand
from rivers.substances.register import Loaded, import_register


class Command(ImportCommand):
    help = "Load an export of Rigoletto, the German register of water hazard classes."

    def load(self, file: IO[bytes], **options: Any) -> Loaded:
        return import_register(
            file,
            dry_run=options["dry_run"],
            encoding=options["encoding"],
            progress=self.show_progress,
        )

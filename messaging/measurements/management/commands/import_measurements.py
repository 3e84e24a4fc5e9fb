from argparse import ArgumentParser
from pathlib import Path
from typing import IO, Any

from django.utils import timezone

from alertplan.centres.permissions import command_line
from alertplan.tables.commands import ImportCommand
from messaging.measurements.findings import Findings
from messaging.measurements.intake import import_file
from rivers.plan_store import current_version


class Command(ImportCommand):
    help = "Import a laboratory's CSV or XLSX file. A recent value beyond a limit raises an alert."
    takes_plan = True

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--station", default="", help="For rows that name none.")
        parser.add_argument(
            "--time-zone", default="", help="Such as UTC or +01:00. Default: the station's."
        )
        parser.add_argument(
            "--decimal-mark", choices=[",", "."], help="If nothing shows what 1,250 means."
        )

    def load(self, file: IO[bytes], **options: Any) -> Findings:
        return import_file(
            file,
            current_version(options["plan"]).plan,
            name=Path(options["path"]).name,
            by=command_line(),
            now=timezone.now(),
            dry_run=options["dry_run"],
            station=options["station"],
            time_zone=options["time_zone"],
            decimal_mark=options["decimal_mark"] or "",
            encoding=options["encoding"],
            progress=self.show_progress,
        )

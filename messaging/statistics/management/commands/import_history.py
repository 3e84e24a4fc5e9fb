from argparse import ArgumentParser, ArgumentTypeError
from typing import IO, Any

from alertplan.centres.permissions import command_line
from alertplan.tables.commands import ImportCommand
from messaging.statistics.history import Imported, import_history
from messaging.statistics.history_rows import LABELS
from rivers.plan_store import current_version


class Command(ImportCommand):
    help = "Import the incidents of earlier years into a plan's statistics, from CSV or XLSX."
    takes_plan = True

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "--column",
            type=_pair,
            action="append",
            default=[],
            metavar="KEY=HEADING",
            help=f"Which heading holds one of: {', '.join(LABELS)}.",
        )
        parser.add_argument(
            "--replace",
            action="store_true",
            help="Remove what was imported before for the file's years, unless the file has it.",
        )

    def load(self, file: IO[bytes], **options: Any) -> Imported:
        return import_history(
            file,
            plan=current_version(options["plan"]).plan,
            columns=dict(options["column"]),
            replace=options["replace"],
            dry_run=options["dry_run"],
            encoding=options["encoding"],
            by=command_line(),
        )


def _pair(typed: str) -> tuple[str, str]:
    key, equals, heading = typed.partition("=")
    if not equals or key.lower() not in LABELS:
        raise ArgumentTypeError(f"write KEY=HEADING, where KEY is one of {', '.join(LABELS)}")
    return key.lower(), heading

from typing import Any

from django.core.management import BaseCommand, CommandParser
from django.utils import timezone

from alertplan.centres.management.arguments import refusals_as_errors
from messaging.system.erasing import erase_before


class Command(BaseCommand):
    help = "Delete for good the incidents that closed before a year, and the logs of that time."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--before", metavar="YEAR", type=int, required=True)
        parser.add_argument(
            "--yes", action="store_true", help="Without it, only say what would go."
        )

    def handle(self, *args: Any, before: int, yes: bool, **options: Any) -> None:
        with refusals_as_errors():
            counts = erase_before(before, dry_run=not yes, now=timezone.now())
        for label, count in sorted(counts.items()):
            self.stdout.write(f"{count:8} {label}")
        if not counts:
            self.stdout.write(f"There is nothing from before {before} to erase.")
        else:
            self.stdout.write("Erased." if yes else "Nothing was erased. Add --yes to erase these.")

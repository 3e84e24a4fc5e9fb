import json
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.utils import timezone

from messaging.system.doctor import Level, examine


class Command(BaseCommand):
    help = "Check that a warning could go out now. It sends nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--json", action="store_true", help="Print the findings as JSON.")

    def handle(self, *args: Any, **options: Any) -> None:
        findings = list(examine(timezone.now()))
        if options["json"]:
            self.stdout.write(json.dumps([finding._asdict() for finding in findings], indent=2))
        else:
            for check, level, text, remedy in findings:
                self.stdout.write(f"{level:8} {check:9} {text}")
                if remedy:
                    self.stdout.write(f"{'':18} {remedy}")
        if failed := dict.fromkeys(f.check for f in findings if f.level is Level.FAILED):
            raise CommandError(f"These need attention: {', '.join(failed)}.")

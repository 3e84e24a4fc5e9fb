from typing import Any

from django.core.management import BaseCommand

from alertplan.background import hold


class Command(BaseCommand):
    help = "Let a restored copy send. Stop the system that it was taken from first."

    def handle(self, *args: Any, **options: Any) -> None:
        if hold.release():
            self.stdout.write("Sending has resumed, with whatever was queued or has fallen due.")
        else:
            self.stdout.write("Nothing was held.")

from typing import Any

from django.core.management import BaseCommand, CommandParser

from alertplan.centres.contacts import ADDRESS_READERS, add_contact
from alertplan.centres.management.arguments import centre_named, refusals_as_errors
from alertplan.centres.permissions import command_line


class Command(BaseCommand):
    help = "Add a way to reach a centre."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("centre", metavar="PLAN/CODE")
        parser.add_argument("channel", choices=[str(channel) for channel in ADDRESS_READERS])
        parser.add_argument("address", help="an e-mail address, a number with country code, a URL")
        parser.add_argument("--label", default="")
        parser.add_argument("--rank", type=int, default=1, help="the lowest comes first")

    def handle(self, *args: Any, **options: Any) -> None:
        details = {name: options[name] for name in ("channel", "address", "label", "rank")}
        with refusals_as_errors():
            contact = add_contact(centre_named(options["centre"]), by=command_line(), **details)
        self.stdout.write(f"Added {contact} to {contact.centre}.")
        if contact.secret:
            self.stdout.write(f"It is signed with this secret: {contact.secret}")

from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.utils import timezone

from alertplan.centres import password_links, people
from alertplan.centres.management.arguments import centre_named, refusals_as_errors
from alertplan.centres.models import Role
from alertplan.centres.permissions import command_line, roles_at
from alertplan.templatetags.shell import when


class Command(BaseCommand):
    help = "Open an account, and print the one-time link on which its owner chooses a password."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username")
        parser.add_argument("--centre", metavar="PLAN/CODE", help="an operator has none")
        parser.add_argument(
            "--role", choices=Role.values, help="default: officer, or secretariat at a secretariat"
        )
        parser.add_argument("--name", default="", help="shown on what they send and confirm")
        parser.add_argument("--email", default="", help="their own, for a forgotten password")

    def handle(self, *args: Any, **options: Any) -> None:
        if not options["centre"] and options["role"] != Role.OPERATOR:
            raise CommandError("Give --centre PLAN/CODE, or --role operator.")
        centre = centre_named(options["centre"]) if options["centre"] else None
        now = timezone.now()
        with refusals_as_errors():
            person = people.add_person(
                centre,
                username=options["username"],
                name=options["name"],
                email=options["email"],
                role=options["role"] or roles_at(centre)[0],
                by=command_line(),
            )
        link = people.issue_password_link(person, by=command_line(), now=now)
        self.stdout.write(f"Added {person.username} as {person.get_role_display()}.")
        self.stdout.write(f"This link works once, until {when(password_links.expiry(now))}:")
        self.stdout.write(link)

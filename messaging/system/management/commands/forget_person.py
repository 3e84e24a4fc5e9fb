from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.utils import timezone

from alertplan.centres.management.arguments import refusals_as_errors
from alertplan.centres.models import Person
from messaging.system.erasing import forget_person


class Command(BaseCommand):
    help = "Close an account for good, and remove its owner's name, address and secrets from it."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username")

    def handle(self, *args: Any, username: str, **options: Any) -> None:
        if (person := Person.objects.filter(username__iexact=username).first()) is None:
            raise CommandError(f"Nobody has the user name {username}.")
        with refusals_as_errors():
            forget_person(person, now=timezone.now())
        self.stdout.write(f"The account is closed, and now called {person.username}.")
        self.stdout.write("The name stays on what its owner did for a centre, until `erase`.")

import logging

from django.conf import settings
from django.core.management import CommandError, CommandParser
from django.utils import timezone

from alertplan.cli import add_speed_option
from alertplan.management.commands import serve
from demo import access_file, seeding


class Command(serve.Command):
    help = "Serves alertplan with sample centres and incidents. Anybody can act as any centre."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        add_speed_option(parser)

    def prepare(self) -> None:
        if seeding.is_in_real_use():
            raise CommandError(
                "This database is in real use, and the demo would let anybody in. Nothing was "
                "changed. Give the demo a folder of its own in ALERTPLAN_DATA, and no DATABASE_URL."
            )
        super().prepare()
        logging.disable(logging.INFO)  # a line for each sample contact would bury the address
        is_new = seeding.seed_once(timezone.now())
        logging.disable(logging.NOTSET)
        if is_new:
            access_file.path().unlink(missing_ok=True)  # an earlier database's
        access_file.complete()

    def announce(self) -> None:
        super().announce()
        mail = "Mail goes to your mail server." if settings.EMAIL_IS_SET_UP else "No mail leaves."
        self.stdout.write(f"Passwords and API tokens are in {access_file.path()}")
        self.stdout.write(f"{mail} See what is sent at {settings.BASE_URL}/demo/sent/")
        if settings.SPEED != 1:
            self.stdout.write(f"An hour's deadline takes {3600 / settings.SPEED:g} seconds.")
        self.stdout.flush()

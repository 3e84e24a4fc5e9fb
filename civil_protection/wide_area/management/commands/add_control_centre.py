from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError

from alertplan.centres.management.arguments import refusals_as_errors
from alertplan.centres.permissions import command_line
from civil_protection.wide_area.setting_up import add_control_centre


class Command(BaseCommand):
    help = "Set up a control centre for wide-area incidents."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("centre", metavar="PLAN/CODE", help="Such as rhine/ILS.")
        parser.add_argument("name")
        parser.add_argument("--time-zone", default="Europe/Berlin")
        parser.add_argument("--language", default="en", choices=dict(settings.LANGUAGES))

    def handle(self, *args: Any, **options: Any) -> None:
        plan, _, code = options["centre"].partition("/")
        if not code:
            raise CommandError("Name the plan and a new code, such as rhine/ILS.")
        given = {name: options[name] for name in ("name", "time_zone", "language")}
        with refusals_as_errors():
            control = add_control_centre(plan=plan, code=code, **given, by=command_line())
        self.stdout.write(f"{control} is set up. It needs contacts, people and a territory.")

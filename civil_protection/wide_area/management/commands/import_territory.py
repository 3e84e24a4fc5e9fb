from argparse import ArgumentParser
from typing import IO, Any

from django.core.exceptions import ValidationError

from alertplan.centres.permissions import command_line
from alertplan.tables.commands import ImportCommand
from civil_protection.wide_area.importing import Imported, import_territory
from civil_protection.wide_area.models import ControlCentre


class Command(ImportCommand):
    help = "Load a control centre's districts, municipalities, resources and offices."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--centre", default="", help="The control centre, such as rhine/ILS.")

    def load(self, file: IO[bytes], **options: Any) -> Imported:
        known = {f"{c.centre.plan}/{c.centre.code}": c for c in ControlCentre.objects.all()}
        if not known:
            raise ValidationError("There is no control centre. Run `add_control_centre` first.")
        if options["centre"] not in known:
            raise ValidationError(f"Give --centre with one of: {', '.join(known)}.")
        given = {name: options[name] for name in ("dry_run", "encoding")}
        return import_territory(file, known[options["centre"]], **given, by=command_line())

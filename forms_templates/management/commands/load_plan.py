from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import connection

from forms_templates.plan_loading import check_plan, load_plan
from rivers.corrections.correcting import log_of
from rivers.models import PlanVersion
from rivers.plan_files import PlanError


class Command(BaseCommand):
    help = "Check the plan in a folder and make it the current one."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("folder", metavar="DIR", type=Path)
        parser.add_argument("--dry-run", action="store_true", help="Check it, and store nothing.")
        parser.add_argument(
            "--drop-corrections",
            action="store_true",
            help="Take the files as they are, without what the secretariat has corrected.",
        )

    def handle(self, *args: Any, folder: Path, dry_run: bool, **options: Any) -> None:
        try:
            plan = check_plan(folder)
            if dry_run:
                self.stdout.write(f"The plan {plan.id} is sound. Nothing was stored.")
            elif PlanVersion._meta.db_table not in connection.introspection.table_names():
                raise CommandError("The database is empty. Run `alertplan migrate` first.")
            else:
                version = load_plan(folder, keep_corrections=not options["drop_corrections"])
                self.stdout.write(f"The plan {plan.id} is at version {version.number}.")
                if kept := len(log_of(version.documents)):
                    self.stdout.write(f"Corrections by the secretariat that still hold: {kept}.")
        except PlanError as error:
            raise CommandError(f"The plan was not loaded.\n{error}") from None

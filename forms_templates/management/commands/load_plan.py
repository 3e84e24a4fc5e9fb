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
        has_tables = PlanVersion._meta.db_table in connection.introspection.table_names()
        try:
            slug = check_plan(folder).id
            if has_tables:
                self._load(folder, dry_run=dry_run, keep=not options["drop_corrections"])
            elif not dry_run:
                raise CommandError("The database is empty. Run `alertplan migrate` first.")
        except PlanError as error:
            raise CommandError(f"The plan was not loaded.\n{error}") from None
        if dry_run:
            self.stdout.write(f"The plan {slug} is sound. Nothing was stored.")

    def _load(self, folder: Path, *, dry_run: bool, keep: bool) -> None:
        """A dry run loads too, since the plan must also fit the corrections and services."""
        version = load_plan(folder, keep_corrections=keep, dry_run=dry_run)
        if not dry_run:
            self.stdout.write(f"The plan {version.slug} is at version {version.number}.")
            if kept := len(log_of(version.documents)):
                self.stdout.write(f"Corrections by the secretariat that still hold: {kept}.")

"""Loading a plan with its forms. Nothing is stored unless all of it is sound."""

import logging
from pathlib import Path

from django.db import transaction

from forms_templates.definitions import build_forms
from rivers.corrections import correcting
from rivers.models import PlanVersion
from rivers.plan_files import Documents, PlanError, build_plan, read_folder, shipped_folders
from rivers.plan_store import current_version, plan_ids, store_plan
from rivers.schema.plan import Plan

logger = logging.getLogger(__name__)

# Stored among the documents of a plan that came with the product. No file can have this name.
SHIPPED = "/shipped"


def check_plan(folder: Path | str) -> Plan:
    """Raises PlanError, whose problems name file and key."""
    return _checked(folder)[1]


def load_plan(
    folder: Path | str, *, keep_corrections: bool = True, dry_run: bool = False
) -> PlanVersion:
    """Make the plan in a folder the current one. Raises PlanError as check_plan does."""
    documents, plan = _checked(folder)
    with transaction.atomic():
        if (earlier := _locked(plan)) and keep_corrections:
            documents = correcting.carried_over(documents, earlier)
        version = store_plan(documents)
        if dry_run:
            transaction.set_rollback(True)
    return version


def load_shipped_plans() -> list[PlanVersion]:
    """Bring the shipped plans up to date, except those an operator has replaced with their own."""
    return [_load_unless_replaced(folder) for folder in shipped_folders()]


def _load_unless_replaced(folder: Path) -> PlanVersion:
    documents, plan = _checked(folder)
    with transaction.atomic():
        if (earlier := _locked(plan)) is None:
            return store_plan(documents)
        if SHIPPED not in earlier.documents:
            return earlier
        try:
            return store_plan(correcting.carried_over(documents, earlier))
        except PlanError as error:
            logger.error("The plan %s stays as it is. The new edition: %s", plan.id, error)
            return earlier


def _locked(plan: Plan) -> PlanVersion | None:
    correcting.lock(plan.id)
    return current_version(plan.id) if plan.id in plan_ids() else None


def _checked(folder: Path | str) -> tuple[Documents, Plan]:
    documents = read_folder(folder)
    plan = build_plan(documents)
    build_forms(documents, plan)
    if Path(folder).resolve() in (shipped.resolve() for shipped in shipped_folders()):
        documents[SHIPPED] = True
    return documents, plan

"""Loading a plan with its forms. Nothing is stored unless all of it is sound."""

from pathlib import Path

from django.db import transaction

from forms_templates.definitions import build_forms
from rivers.models import PlanVersion
from rivers.plan_files import Documents, build_plan, read_folder, shipped_folders
from rivers.plan_store import current_version, plan_ids, store_plan
from rivers.schema.plan import Plan

# Stored among the documents of a plan that came with the product. No file can have this name.
SHIPPED = "/shipped"


def check_plan(folder: Path | str) -> Plan:
    """Raises PlanError, whose problems name file and key."""
    return _checked(folder)[1]


def load_plan(folder: Path | str) -> PlanVersion:
    """Make the plan in a folder the current one. Raises PlanError as check_plan does."""
    return store_plan(_checked(folder)[0])


def load_shipped_plans() -> list[PlanVersion]:
    """Bring the shipped plans up to date, except those an operator has replaced with their own."""
    return [_load_unless_replaced(folder) for folder in shipped_folders()]


def _load_unless_replaced(folder: Path) -> PlanVersion:
    documents, plan = _checked(folder)
    with transaction.atomic():
        if plan.id in plan_ids() and SHIPPED not in (own := current_version(plan.id)).documents:
            return own
        return store_plan(documents)


def _checked(folder: Path | str) -> tuple[Documents, Plan]:
    documents = read_folder(folder)
    plan = build_plan(documents)
    build_forms(documents, plan)
    if Path(folder).resolve() in (shipped.resolve() for shipped in shipped_folders()):
        documents[SHIPPED] = True
    return documents, plan

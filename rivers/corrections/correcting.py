"""The secretariat's corrections. They are kept with the plan, and laid over each later edition."""

import json
from collections.abc import Mapping
from datetime import datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from alertplan.centres.models import Centre, CentreKind, Person
from alertplan.centres.permissions import require
from rivers.corrections.items import items_of
from rivers.models import PlanVersion
from rivers.plan_files import Documents, PlanError, build_plan
from rivers.plan_store import current_version, store_plan
from rivers.schema.plan import Plan

# Stored among a plan's documents. No file can have this name.
LOG = "/corrections"
REASON_LENGTH = 500

Correction = dict[str, Any]


def log_of(documents: Documents) -> list[Correction]:
    """Each has `item`, `changes` as {name: [before, after]}, `is_checked`, `reason`, `by`, `at`."""
    return list(documents.get(LOG, []))


def copy_of(documents: Documents) -> Documents:
    """Through JSON, so that two keys which YAML let share a value no longer do."""
    copy: Documents = json.loads(json.dumps(documents))
    return copy


def trial(version: PlanVersion, key: str, values: Mapping[str, Any]) -> Plan:
    """The plan as it would be. Raises ValidationError if it would not be sound."""
    documents = copy_of(version.documents)
    _apply(documents, _correction(documents, key, values, is_checked=False))
    return _sound(documents)


@transaction.atomic
def correct(
    seen: PlanVersion,
    key: str,
    values: Mapping[str, Any],
    *,
    is_checked: bool,
    reason: str = "",
    by: Person,
    now: datetime,
) -> PlanVersion:
    """Makes a new version of the plan. Messages already sent keep theirs."""
    is_ours = by.centre is not None and by.centre.plan == seen.slug
    require(by.is_secretariat and is_ours, _("Only the secretariat corrects the plan."))
    lock(seen.slug)
    if current_version(seen.slug) != seen:
        raise ValidationError(_("The plan has changed meanwhile. Look at the values again."))
    documents = copy_of(seen.documents)
    correction = _correction(documents, key, values, is_checked=is_checked)
    if not correction["changes"] and not (is_checked and items_of(documents)[key].is_unverified):
        raise ValidationError(_("Nothing was changed."))
    correction |= {"reason": reason[:REASON_LENGTH], "by": str(by), "at": now.isoformat()}
    _apply(documents, correction)
    _sound(documents)
    return store_plan(documents)


def lock(slug: str) -> None:
    """One correction or load of a plan at a time, so that none is lost."""
    secretariat = Centre.objects.filter(plan=slug, kind=CentreKind.SECRETARIAT)
    list(secretariat.select_for_update(no_key=True))


def carried_over(documents: Documents, earlier: PlanVersion) -> Documents:
    """A new edition with the corrections of the one before. Raises PlanError if they don't fit."""
    documents = copy_of(documents)
    for correction in log_of(earlier.documents):
        item = items_of(documents).get(correction["item"])
        if correction["changes"] and not (
            item and correction["changes"].keys() <= item.values.keys()
        ):
            raise PlanError([f"corrections: {correction['item']}: is no longer in the files"])
        _apply(documents, correction)
    try:
        build_plan(documents)
    except PlanError as error:
        raise PlanError(
            [f"{problem} (with the corrections)" for problem in error.problems]
        ) from None
    return documents


def _correction(
    documents: Documents, key: str, values: Mapping[str, Any], *, is_checked: bool
) -> Correction:
    """What is checked is kept at its value too, or an upgrade could change a checked value."""
    item = items_of(documents)[key]
    before = {name: value.get() for name, value in item.values.items()}
    after = before | {name: values[name] for name in before if name in values}
    changes = {
        n: [before[n], after[n]]
        for n in before
        if str(before[n]) != str(after[n]) and before[n] != after[n]
    }
    kept = {name: value for name, value in after.items() if is_checked and name not in changes}
    return {"item": key, "changes": changes, "kept": kept, "is_checked": is_checked}


def _apply(documents: Documents, correction: Correction) -> None:
    documents[LOG] = [*log_of(documents), correction]
    if item := items_of(documents).get(correction["item"]):
        values = correction["kept"] | {
            name: new for name, (_old, new) in correction["changes"].items()
        }
        for name in values.keys() & item.values.keys():
            item.values[name].set(values[name])
        if correction["is_checked"] and item.node is not None:
            item.node.pop("unverified", None)


def _sound(documents: Documents) -> Plan:
    try:
        return build_plan(documents)
    except PlanError as error:
        refusal = _("The plan would not be sound: %s")
        causes = dict.fromkeys(problem.split(": ", 2)[-1] for problem in error.problems)
        raise ValidationError([refusal % cause for cause in causes]) from None

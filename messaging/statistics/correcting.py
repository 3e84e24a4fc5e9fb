"""The secretariat's own classification of an incident. The sent messages stay as they are."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from alertplan.centres.models import Person
from alertplan.centres.permissions import require
from messaging import free_text
from messaging.statistics import access
from messaging.statistics.models import Case, Correction

CORRECTABLE = ("kind", "river", "group", "cause", "risk_index", "is_counted")


@transaction.atomic
def correct(
    case: Case, values: Mapping[str, Any], *, reason: str = "", by: Person, now: datetime
) -> None:
    """What is changed here is kept, whatever a later follow-up or import says."""
    require(by.is_secretariat, _("Only the secretariat corrects the statistics."))
    case = get_object_or_404(access.readable(by, Case.objects.select_for_update()), pk=case.pk)
    changes = [
        [name, getattr(case, name), values[name]]
        for name in CORRECTABLE
        if name in values and values[name] != getattr(case, name)
    ]
    if not changes:
        raise ValidationError(_("Nothing was changed."))
    for name, _before, value in changes:
        setattr(case, name, value)
    case.corrected = sorted({*case.corrected, *(name for name, _before, _value in changes)})
    case.clean_fields(exclude=["corrected", "messages", "waits"])
    case.save()
    reason = free_text.text(reason, field="reason")
    Correction(case=case, changes=changes, reason=reason, by_name=str(by), corrected_at=now).save()

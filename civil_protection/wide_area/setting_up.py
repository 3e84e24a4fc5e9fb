"""Setting up a control centre, its offices and its notification table."""

import re
from collections.abc import Mapping
from datetime import datetime
from itertools import count
from pathlib import Path
from zoneinfo import available_timezones

import yaml
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from alertplan.centres.models import Centre, CentreKind, Person
from alertplan.centres.permissions import may_manage, require
from civil_protection.wide_area import access, log
from civil_protection.wide_area.log import Event
from civil_protection.wide_area.models import (
    ControlCentre,
    District,
    Duty,
    Entry,
    Municipality,
    Office,
)
from civil_protection.wide_area.vocabulary import Call, Occasion
from messaging import free_text
from rivers.plan_store import plan_ids

Table = Mapping[str, Mapping[str, str]]

AFTER_OTHER_SERVICES = 20_000
REPORT_MINUTES = range(10, 241)
CALLED_DUTIES = [duty for duty in Duty if duty != Duty.CONTROL_CENTRE]


def standard_table() -> Table:
    table: Table = yaml.safe_load(Path(__file__).with_name("notifications.yaml").read_bytes())
    return table


def calls_for(occasion: str) -> list[Call]:
    """Only the setting of a stage asks a dispatcher what has been agreed."""
    return [call for call in Call if occasion.startswith("stage_") or not call.needs_agreement]


@transaction.atomic
def add_control_centre(
    *, plan: str, code: str, name: str, time_zone: str, language: str = "en", by: Person
) -> ControlCentre:
    require(by.is_operator, _("Only the operator sets up a control centre."))
    if plan not in plan_ids():
        raise ValidationError({"plan": _("Choose one of: %s.") % ", ".join(plan_ids())})
    if not re.fullmatch(r"[A-Z][A-Z0-9-]{0,19}", code):
        raise ValidationError({"code": _("A code has up to 20 capitals, digits and hyphens.")})
    if Centre.objects.filter(plan=plan, code__iexact=code).exists():
        raise ValidationError({"code": _("%s is the code of another centre.") % code})
    if time_zone not in available_timezones():
        raise ValidationError({"time_zone": _("Name a time zone such as Europe/Berlin.")})
    if not re.fullmatch("[a-z]{2}", language):
        raise ValidationError({"language": _("Name a language by two letters, such as de.")})
    centre = Centre.objects.create(
        plan=plan,
        code=code,
        kind=CentreKind.SERVICE,
        name=free_text.line(name, field="name", limit=free_text.TITLE_LENGTH, required=True),
        language=language,
        time_zone=time_zone,
        position=AFTER_OTHER_SERVICES,
    )
    control = ControlCentre.objects.create(centre=centre, notifications=standard_table())
    control.offices.create(centre=centre, duty=Duty.CONTROL_CENTRE)
    return control


def begin_change(control: ControlCentre, by: Person) -> None:
    refusal = _("Only the control centre’s administrator or the operator changes this.")
    require(may_manage(by, control.centre), refusal)
    access.lock(control.pk)


def add_office(
    control: ControlCentre,
    duty: Duty,
    name: str,
    district: District | None,
    municipality: Municipality | None,
) -> Office:
    """Under the control centre, whose administrator so keeps its contacts and accounts."""
    parent = control.centre
    taken = set(Centre.objects.filter(plan=parent.plan).values_list("code", flat=True))
    centre = Centre.objects.create(
        plan=parent.plan,
        code=next(code for n in count(1) if (code := f"{parent.code}-{n}") not in taken),
        kind=CentreKind.SERVICE,
        name=name,
        language=parent.language,
        time_zone=parent.time_zone,
        parent=parent,
        position=AFTER_OTHER_SERVICES,
    )
    return control.offices.create(
        centre=centre, duty=duty, district=district, municipality=municipality
    )


@transaction.atomic
def set_table(
    control: ControlCentre, table: Table, *, report_minutes: int, by: Person, now: datetime
) -> None:
    begin_change(control, by)
    if report_minutes not in REPORT_MINUTES:
        raise ValidationError({"report_minutes": _("Reports go every 10 to 240 minutes.")})
    for occasion, row in table.items():
        for duty, call in row.items():
            is_known = occasion in Occasion.values and duty in CALLED_DUTIES
            if not is_known or call not in calls_for(occasion):
                raise ValidationError(_("The table cannot hold %s.") % f"{occasion}/{duty}/{call}")
    control.notifications, control.report_minutes = table, report_minutes
    control.save(update_fields=["notifications", "report_minutes"])
    Entry.objects.create(
        control=control,
        event=Event.TABLE,
        details={"name": str(control), "table": table},
        by_name=log.signature(by),
        happened_at=now,
    )

"""A district's stage, and the situation reports that go with it."""

from collections.abc import Collection
from datetime import datetime

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from alertplan.centres.models import Person
from alertplan.reading.times import write_moment
from civil_protection.wide_area import access, letters, log, situation
from civil_protection.wide_area.log import Event
from civil_protection.wide_area.models import District, Municipality, Stage
from civil_protection.wide_area.notifying import Summons, notify
from civil_protection.wide_area.vocabulary import Measure, Occasion
from messaging import free_text
from messaging.intervals import after

REASON_LENGTH = 500


@transaction.atomic
def set_stage(
    district: District,
    stage: int,
    *,
    reason: str,
    municipalities: Collection[Municipality] = (),
    agreed: Collection[str] = (),
    by: Person,
    now: datetime,
) -> list[Summons]:
    """The same stage again calls only those who have not been called at it."""
    access.begin_as_control(district.control_id, by)
    district.refresh_from_db()
    reason = free_text.line(reason, field="reason", limit=REASON_LENGTH, required=True)
    if stage not in Stage.values:
        raise ValidationError({"stage": _("A stage is a number from 0 to 3.")})
    if strangers := [m.name for m in municipalities if m.district_id != district.pk]:
        raise ValidationError({"municipalities": _("%s is in another district.") % strangers[0]})

    before = district.stage
    if stage == before == Stage.NONE:
        raise ValidationError({"stage": _("%s is in everyday service already.") % district})
    if stage == before:
        log.record(Event.FURTHER_CALLS, district, by=by, now=now, reason=reason)
    else:
        _change(district, Stage(stage), now)
        log.record(Event.STAGE, district, by=by, now=now, before=before, stage=stage, reason=reason)

    with letters.language_of(district.control.centre):
        called = notify(
            Occasion.LOWERED if stage < before else Occasion(f"stage_{stage}"),
            district,
            f"{district}. {district.get_stage_display()}",
            [reason, ", ".join(m.name for m in municipalities)],
            municipalities=municipalities,
            agreed=agreed,
            skip=list(district.called.all()),
            by=by,
            now=now,
        )
    district.called.add(*(summons.office for summons in called if summons.office))
    return called


def _change(district: District, stage: Stage, now: datetime) -> None:
    district.stage, district.stage_since = stage, now
    if stage == Stage.NONE:
        district.is_staffed = False
    if stage < Stage.TWO:
        district.report_at = None
    else:
        district.report_at = district.report_at or _next_report(district, now)
    district.save()
    district.called.clear()


@transaction.atomic
def log_measure(
    district: District, measure: str, *, remark: str = "", by: Person, now: datetime
) -> None:
    access.begin_as_control(district.control_id, by)
    remark = free_text.line(remark, field="remark", limit=REASON_LENGTH)
    if measure in (Measure.STAFFED, Measure.UNSTAFFED):
        district.is_staffed = measure == Measure.STAFFED
        district.save(update_fields=["is_staffed"])
    log.record(Event.MEASURE, district, by=by, now=now, measure=Measure(measure), remark=remark)


def reports_due(now: datetime) -> QuerySet[District]:
    return District.objects.filter(report_at__lte=now)


@transaction.atomic
def report(district: District, *, now: datetime) -> None:
    access.lock(district.control_id)
    district.refresh_from_db()
    if district.report_at is None or district.report_at > now:
        return
    district.report_at = _next_report(district, now)
    district.save(update_fields=["report_at"])
    centre = district.control.centre
    with letters.language_of(centre):
        about = {"district": district, "time": write_moment(now, centre.zone)}
        headline = _("Situation in %(district)s at %(time)s") % about
        notify(Occasion.REPORT, district, headline, situation.in_words(district), now=now)


def _next_report(district: District, now: datetime) -> datetime:
    return after(now, hours=district.control.report_minutes / 60)

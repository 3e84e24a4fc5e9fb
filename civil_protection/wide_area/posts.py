"""A command post from its registration to its stand-down."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.text import slugify
from django.utils.translation import gettext as _

from alertplan.centres.models import Person
from alertplan.centres.permissions import require
from alertplan.reading.phones import read_phone
from civil_protection.wide_area import access, alarms, letters, log, notifying, packets, papers
from civil_protection.wide_area.log import Event
from civil_protection.wide_area.models import (
    IS_OPEN,
    Duty,
    Incident,
    Municipality,
    Office,
    Post,
    Priority,
    Stage,
    Status,
)
from civil_protection.wide_area.notifying import Summons
from civil_protection.wide_area.recording import hand_over
from civil_protection.wide_area.vocabulary import Call, Check, Occasion
from forms_templates.renderings.text import render_text
from forms_templates.sheets import Sheet
from messaging import free_text
from messaging.delivery import documents

BASE_ALARM_LASTS = timedelta(hours=12)


@dataclass(frozen=True)
class Registration:
    area: Collection[Municipality] = ()
    telephone: str = ""
    fax: str = ""
    radio: str = ""
    suspended_by: str = ""
    ready_at: datetime | None = None
    by_fax: bool = False


@transaction.atomic
def register(office: Office, form: Registration, *, by: Person, now: datetime) -> Post:
    """By the post itself, or by a dispatcher who has its fax."""
    acting = access.office_of(by)
    if acting != office:
        access.begin_as_control(office.control_id, by)
    access.lock(office.control_id)
    require(office.can_command, _("Only a command post or a situation centre registers."))
    if access.current_post(office):
        raise ValidationError(_("%s is registered already.") % office)
    office.refresh_from_db()
    post = _checked(office, form)
    post.save()
    post.area.set(form.area)
    letters.make_reachable(post, by=by)
    area = _area(post)
    log.record(Event.REGISTERED, post, by=by, now=now, area=area, authority=post.suspended_by)
    with letters.language_of(office.centre):
        # A post on fax has sent its own form to both.
        if acting == office:
            _send_form(post, "registration", papers.registration(post), now=now)
        if post.district.stage < Stage.TWO:
            _notify(Occasion.OWN_ACCORD, post, _("%s has registered") % post, by=by, now=now)
    return post


@transaction.atomic
def activate(post: Post, *, had_base_alarm: bool = False, by: Person, now: datetime) -> None:
    access.control_of(by)
    access.begin_on_post(post, by, active=False)
    if post.is_active:
        raise ValidationError(_("%s is active already.") % post)
    if taken := post.area.exclude(post=None).first():
        refusal = _("%(area)s is under %(post)s, which has to stand down first.")
        raise ValidationError(refusal % {"area": taken, "post": taken.post})
    post.state = Post.State.ACTIVE
    post.save()
    post.area.update(post=post)
    _mark_staffed(post, is_staffed=True)
    log.record(Event.ACTIVATED, post, by=by, now=now, area=_area(post))

    waiting = Incident.objects.filter(municipality__post=post, post=None, status=Status.WAITING)
    for incident in waiting:
        hand_over(incident, post, by=by, now=now)
    if post.by_fax:
        packets.start(post, now=now)
    for incident in post.incidents.filter(priority=Priority.LIFE):
        alarms.sound(incident, now=now)
    with letters.language_of(post.office.centre):
        _notify(Occasion.ACTIVATION, post, _("%s is active") % post, by=by, now=now)
        for municipality in post.area.all():
            _base_alarm(post, municipality, had_one=had_base_alarm, by=by, now=now)


@transaction.atomic
def log_checks(post: Post, results: Mapping[str, bool], *, by: Person, now: datetime) -> None:
    access.begin_on_post(post, by)
    for check, worked in results.items():
        post.checks[Check(check).value] = worked
        log.record(
            Event.CHECKED if worked else Event.CHECK_FAILED, post, by=by, now=now, check=check
        )
    post.save(update_fields=["checks"])


@transaction.atomic
def switch_to_fax(
    post: Post, *, fax: str = "", packet_minutes: int = 5, by: Person, now: datetime
) -> None:
    """For a post that is on fax already, this changes the number or the interval."""
    access.begin_on_post(post, by, active=False)
    if packet_minutes not in packets.MINUTES:
        raise ValidationError({"packet_minutes": _("Packets go every 5 to 8 minutes.")})
    post.fax = _number(fax or post.fax, "fax")
    if not post.fax:
        raise ValidationError({"fax": _("A post without the software needs a fax number.")})
    was_on_fax, post.by_fax, post.packet_minutes = post.by_fax, True, packet_minutes
    post.save()
    letters.make_reachable(post, by=by)
    log.record(Event.TO_FAX, post, by=by, now=now, fax=post.fax)
    if post.is_active and not was_on_fax:
        packets.start(post, now=now)


@transaction.atomic
def switch_to_software(post: Post, *, by: Person, now: datetime) -> None:
    """The board has held every incident all along, faxed or not."""
    access.begin_on_post(post, by, active=False)
    if post.by_fax:
        post.by_fax = False
        packets.stop(post)
        log.record(Event.TO_SOFTWARE, post, by=by, now=now)


@transaction.atomic
def stand_down(
    post: Post, *, reinstated_by: str, at: datetime | None, by: Person, now: datetime
) -> None:
    """It takes effect at once. `at` is the time on the form, which may have come by fax."""
    access.begin_on_post(post, by, active=False)
    name = free_text.line(reinstated_by, field="reinstated_by", limit=free_text.NAME_LENGTH)
    missing = {}
    if not name:
        missing["reinstated_by"] = _("Name who puts the standing response order in force again.")
    if at is None or at > now:
        missing["at"] = _("Give the time of the stand-down. It cannot be in the future.")
    if missing:
        raise ValidationError(missing)

    if post.is_active:
        _mark_staffed(post, is_staffed=False)
    post.state, post.stood_down_at, post.reinstated_by = Post.State.STOOD_DOWN, at, name
    packets.stop(post)
    post.commanded.update(post=None)
    post.borrowed.update(lent_to=None)
    log.record(Event.STOOD_DOWN, post, by=by, now=now, authority=name)
    returning = list(post.incidents.filter(IS_OPEN))
    for incident in returning:
        hand_over(incident, None, by=by, now=now)
        if incident.priority == Priority.LIFE:
            alarms.sound(incident, now=now)
    with letters.language_of(post.office.centre):
        returned = _("Open incidents returned to the control centre: %d") % len(returning)
        _send_form(post, "stand_down_form", papers.stand_down(post), returned, now=now)
        _notify(Occasion.STAND_DOWN, post, _("%s has stood down") % post, returned, by=by, now=now)


def _checked(office: Office, form: Registration) -> Post:
    """Names all that is missing at once."""
    radio = free_text.line(form.radio, field="radio", limit=100)
    name = free_text.line(form.suspended_by, field="suspended_by", limit=free_text.NAME_LENGTH)
    faults = {}
    if not (form.telephone.strip() or form.fax.strip() or radio):
        faults["telephone"] = _("Say how to reach the post: by telephone, fax or radio.")
    if form.by_fax and not form.fax.strip():
        faults["fax"] = _("A post without the software needs a fax number.")
    if not form.area:
        faults["area"] = _("Name the post’s area.")
    elif strangers := [m for m in form.area if m.district_id != office.district_id]:
        faults["area"] = _("%s is in another district.") % strangers[0]
    if not name:
        faults["suspended_by"] = _("Name who suspends the standing response order.")
    if form.ready_at is None:
        faults["ready_at"] = _("Give the time from which the post is ready.")
    if faults:
        raise ValidationError(faults)
    assert office.district
    assert form.ready_at
    return Post(
        office=office,
        district=office.district,
        telephone=_number(form.telephone, "telephone"),
        fax=_number(form.fax, "fax"),
        radio=radio,
        suspended_by=name,
        ready_at=form.ready_at,
        by_fax=form.by_fax,
    )


def _number(typed: str, field: str) -> str:
    try:
        return read_phone(typed) if typed.strip() else ""
    except ValidationError as refusal:
        raise ValidationError({field: refusal}) from None


def _area(post: Post) -> str:
    return ", ".join(municipality.name for municipality in post.area.all())


def _mark_staffed(post: Post, *, is_staffed: bool) -> None:
    if post.office.duty == Duty.SITUATION_CENTRE:
        post.district.is_staffed = is_staffed
        post.district.save(update_fields=["is_staffed"])


def _notify(
    occasion: Occasion, post: Post, headline: str, *lines: str, by: Person, now: datetime
) -> None:
    said = [_("Area: %s") % _area(post), *lines]
    area = list(post.area.all())
    notifying.notify(occasion, post.district, headline, said, municipalities=area, by=by, now=now)


def _send_form(post: Post, name: str, sheet: Sheet, *lines: str, now: datetime) -> None:
    """To the control centre, and from a municipal post to the district situation centre too."""
    document = documents.store(sheet, filename=f"{slugify(sheet.title)}.pdf")
    above = post.district.office_set.filter(duty=Duty.SITUATION_CENTRE).exclude(pk=post.office_id)
    for centre in [post.district.control.centre, *(office.centre for office in above)]:
        said = [str(post), *lines]
        body = render_text(sheet)
        letters.send(
            letters.write(centre, name, sheet.title, said, body=body, document=document, now=now)
        )


def _base_alarm(
    post: Post, municipality: Municipality, *, had_one: bool, by: Person, now: datetime
) -> None:
    last = municipality.base_alarm_at
    if had_one or (last and now - last < BASE_ALARM_LASTS):
        log.record(Event.NO_BASE_ALARM, post, by=by, now=now, area=municipality.name)
        return
    municipality.base_alarm_at = now
    municipality.save(update_fields=["base_alarm_at"])
    log.record(Event.BASE_ALARM, post, by=by, now=now, area=municipality.name)
    office = municipality.office_set.filter(duty=Duty.FIRE_CHIEF).first() or post.office
    summons = Summons(Duty(office.duty), Call.ALARM, municipality, office, municipality.ric)
    headline = _("Base alarm for %s: staff the fire stations") % municipality
    notifying.summon(summons, "base_alarm", post.district, headline, by=by, now=now)

"""Calling the offices that the control centre's notification table names for an occasion."""

from collections.abc import Collection, Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

from django.db.models import Q
from django.utils.translation import gettext as _

from alertplan.centres.models import Channel, Person
from civil_protection.wide_area import letters, log
from civil_protection.wide_area.log import Event
from civil_protection.wide_area.models import District, Duty, Municipality, Office
from civil_protection.wide_area.vocabulary import Call, Occasion
from messaging.delivery import outbox

MUNICIPAL = (Duty.FIRE_CHIEF, Duty.COMMAND_POST)
PRE_ALARM_SUB_ADDRESS = "D"


class Summons(NamedTuple):
    duty: Duty
    call: Call
    place: District | Municipality
    office: Office | None  # none where the place has no such office
    ric: str = ""

    @property
    def sub_address(self) -> str:
        return PRE_ALARM_SUB_ADDRESS if self.call.manner == Call.PRE_ALARM else ""

    @property
    def pager(self) -> str:
        return f"{self.ric} {self.sub_address}".strip() if self.ric else ""


def summonses(
    occasion: Occasion, district: District, municipalities: Collection[Municipality] = ()
) -> Iterator[Summons]:
    """All that the table names, whether or not its conditions are met."""
    nearby = Q(district=district) | Q(district=None)
    offices = list(district.control.offices.filter(nearby).select_related("centre"))
    row = district.control.notifications.get(occasion, {})
    for duty in (duty for duty in Duty if duty in row):
        places: Collection[District | Municipality] = [district]
        for place in municipalities if duty in MUNICIPAL else places:
            there = [
                office
                for office in offices
                if office.duty == duty and office.municipality_id in (None, place.pk)
            ]
            call = Call(row[duty])
            yield from (Summons(duty, call, place, office, office.ric) for office in there)
            if not there:
                yield Summons(duty, call, place, None)


def notify(
    occasion: Occasion,
    district: District,
    headline: str,
    lines: Sequence[str] = (),
    *,
    municipalities: Collection[Municipality] = (),
    agreed: Collection[str] = (),
    skip: Collection[Office] = (),
    by: Person | None = None,
    now: datetime,
) -> list[Summons]:
    """Returns whom it called, or found missing. `agreed` holds duties."""
    due = [
        summons
        for summons in summonses(occasion, district, municipalities)
        if summons.office not in skip
        and (summons.duty in agreed or not summons.call.needs_agreement)
        and not (summons.call == Call.ALARM_UNLESS_STAFFED and district.is_staffed)
    ]
    for summons in due:
        summon(summons, occasion, district, headline, lines, by=by, now=now)
    return due


def summon(
    summons: Summons,
    name: str,
    district: District,
    headline: str,
    lines: Sequence[str] = (),
    *,
    by: Person | None,
    now: datetime,
) -> None:
    office, manner = summons.office, summons.call.manner
    if office is None:
        place = summons.place.name
        log.record(Event.NOBODY, district, by=by, now=now, duty=summons.duty, name=place)
        return
    is_alarm = manner != Call.INFORM
    is_paged = is_alarm and bool(summons.ric)
    letter = letters.write(
        office.centre,
        str(name),
        f"{manner.label.upper()}: {headline}" if is_alarm else headline,
        [*lines, _("From: %s") % district.control],
        is_urgent=is_alarm,
        now=now,
        district=district.name,
        stage=district.stage,
        call=manner.value,
        pager={"ric": summons.ric, "sub_address": summons.sub_address} if is_paged else None,
    )
    letters.send(letter, letters.LOUD if is_alarm else outbox.WRITTEN)
    if is_paged:  # it is the control centre's own system that reaches pagers
        for hook in district.control.centre.contacts.filter(channel=Channel.WEBHOOK):
            if hook.is_active:
                outbox.queue(letter, hook, now=now)
    event = Event.PAGED if is_paged else Event.CALLED
    log.record(
        event, district, by=by, now=now, office=str(office), call=manner, pager=summons.pager
    )

"""What a station or a multiplier has before it."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property

from django.db.models import Q

from alertplan.centres.models import Person
from civil_protection.public_warning import access, monthly_test, release, shapes
from civil_protection.public_warning.foreign.in_force import in_force
from civil_protection.public_warning.models import (
    UNFINISHED,
    Bulletin,
    ForeignWarning,
    PublicWarning,
    Receipt,
    State,
    Station,
)
from messaging.delivery.models import State as DeliveryState

RECENT = timedelta(days=2)  # for how long something unanswered is shown after the all-clear
SHOWN = 20


@dataclass
class Desk:
    person: Person
    now: datetime

    @property
    def station(self) -> Station | None:
        return access.station_at(self.person)

    @property
    def is_multiplier(self) -> bool:
        return hasattr(self.person.centre, "warning_multiplier")

    @property
    def needs_attention(self) -> bool:
        return bool(
            self.to_release
            or self.sent_back
            or self.overdue
            or self.deciders_to_tell
            or self.to_acknowledge
        )

    @cached_property
    def _unfinished(self) -> list[Bulletin]:
        return list(access.bulletins(self.person).filter(state__in=UNFINISHED))

    @cached_property
    def to_release(self) -> list[Bulletin]:
        return [b for b in self._unfinished if self.station and release.may_review(b, self.station)]

    @property
    def own(self) -> list[Bulletin]:
        return [bulletin for bulletin in self._unfinished if bulletin.station == self.station]

    @property
    def sent_back(self) -> list[Bulletin]:
        return [
            bulletin for bulletin in self.own if bulletin.state in (State.RETURNED, State.EXPIRED)
        ]

    @cached_property
    def open(self) -> list[PublicWarning]:
        """Until their all-clear, even once they have expired."""
        found = access.warnings(self.person).filter(latest__isnull=False, ended_at=None)
        return list(found.select_related("latest__bulletin", "station__centre"))

    @property
    def ended(self) -> list[PublicWarning]:
        found = access.warnings(self.person).exclude(ended_at=None).order_by("-ended_at")
        return list(found.select_related("latest__bulletin", "station__centre")[:SHOWN])

    @cached_property
    def overdue(self) -> list[Receipt]:
        if self.station is None:
            return []
        sent = access.bulletins(self.person).filter(self._is_current())
        ours = sent.filter(Q(station=self.station) | Q(issue__released_by=self.station))
        late = Receipt.objects.filter(
            issue__bulletin__in=ours, acknowledged_at=None, due_at__lte=self.now
        )
        return list(late.select_related("multiplier__centre", "issue__bulletin__warning"))

    @cached_property
    def deciders_to_tell(self) -> list[Bulletin]:
        """Those who have no address, or whose mail is not getting through."""
        untold = access.bulletins(self.person).filter(
            self._is_current(),
            station=self.station,
            state=State.SENT,
            function__isnull=False,
            decider_told_at=None,
        )
        mail_fails = Q(decider_letter__deliveries__state=DeliveryState.FAILED) | Q(
            decider_letter__deliveries__state=DeliveryState.QUEUED,
            decider_letter__deliveries__failing_since__isnull=False,
        )
        return list(untold.filter(Q(decider_letter=None) | mail_fails).distinct())

    @cached_property
    def to_acknowledge(self) -> list[Receipt]:
        waiting = access.received(self.person).filter(acknowledged_at=None)
        return (
            list(waiting.filter(issue__sent_at__gt=self.now - RECENT)) if self.is_multiplier else []
        )

    @property
    def received(self) -> list[Receipt]:
        return list(access.received(self.person)[:SHOWN])

    @property
    def owes_test(self) -> bool:
        return self.station is not None and monthly_test.is_owed(self.station, self.now)

    @cached_property
    def of_others(self) -> list[ForeignWarning]:
        areas = list(self.station.areas.all()) if self.station else []
        outline = shapes.union(area.outline for area in areas)
        return in_force(self.now, keys=[area.key for area in areas], outline=outline)[:SHOWN]

    def _is_current(self) -> Q:
        return Q(warning__ended_at=None) | Q(warning__ended_at__gt=self.now - RECENT)

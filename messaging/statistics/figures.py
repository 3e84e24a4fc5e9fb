"""A plan's year in figures."""

import statistics
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any, NamedTuple

from django.db.models import Count, F, QuerySet

from messaging.statistics import facets, tallying
from messaging.statistics.facets import Facet
from messaging.statistics.models import Case
from rivers.schema.plan import Plan

TREND_YEARS = 15
_READ = (
    *("pk", "source", "day", "year", "kind", "centre", "river", "group", "cause", "risk_index"),
    *("was_searched", "messages", "waits", "on_time", "unconfirmed"),
)


class Line(NamedTuple):
    key: str
    label: str
    incidents: int
    messages: int


class Breakdown(NamedTuple):
    facet: Facet
    lines: list[Line]

    @property
    def most(self) -> int:
        return max((line.incidents for line in self.lines), default=0)


class Confirmations(NamedTuple):
    """`owed` are those given, and those not given by their deadline."""

    owed: int
    given: int
    on_time: int
    median_minutes: float | None
    worst_minutes: float | None

    @property
    def percent_on_time(self) -> float | None:
        return round(100 * self.on_time / self.owed, 1) if self.owed else None


class TrendYear(NamedTuple):
    year: int
    by_kind: dict[str, int]

    @property
    def incidents(self) -> int:
        return sum(self.by_kind.values())


@dataclass(frozen=True)
class Year:
    """An incident belongs to the year in which it opened, a message to that of its sending."""

    plan: Plan
    year: int

    @property
    def cases(self) -> QuerySet[Case]:
        return self._counted.filter(year=self.year)

    @property
    def incidents(self) -> int:
        return len(self._opened)

    @property
    def messages(self) -> int:
        return len(self._sent)

    @property
    def searches(self) -> int:
        """Incidents with a search, whichever kind they count as."""
        return sum(row.was_searched for row in self._opened)

    @cached_property
    def sources(self) -> Counter[str]:
        return Counter(row.source for row in self._opened)

    def breakdown(self, facet: Facet) -> Breakdown:
        """In the active language."""
        incidents = Counter(map(facet.key_of, self._opened))
        messages = Counter(key for key, _row in self._messages_by(facet))
        others = (key for key, _count in (*incidents.most_common(), *messages.most_common()))
        lines = [
            Line(key, str(facet.label_of(key, self.plan)), incidents[key], messages[key])
            for key in dict.fromkeys([*facet.fixed(self.plan), *others])
        ]
        return Breakdown(facet, lines)

    def breakdowns(self) -> list[Breakdown]:
        return [self.breakdown(facet) for facet in facets.FACETS]

    def behind(self, facet: Facet, key: str, *, by_message: bool = False) -> set[int]:
        """The ids of the cases that one figure counts."""
        if by_message:
            return {row.pk for found, row in self._messages_by(facet) if found == key}
        return {row.pk for row in self._opened if facet.key_of(row) == key}

    @cached_property
    def confirmations(self) -> Confirmations:
        waits = [wait for row in self._opened for wait in row.waits]
        return Confirmations(
            owed=len(waits) + sum(row.unconfirmed for row in self._opened),
            given=len(waits),
            on_time=sum(row.on_time for row in self._opened),
            median_minutes=round(statistics.median(waits) / 60, 1) if waits else None,
            worst_minutes=round(max(waits) / 60, 1) if waits else None,
        )

    @cached_property
    def trend(self) -> list[TrendYear]:
        """Up to this year, from the first that has an incident."""
        recent = self._counted.filter(year__range=(self.year - TREND_YEARS + 1, self.year))
        grouped = recent.order_by().values_list("year", "kind").annotate(Count("year"))
        counts = {(year, kind): count for year, kind, count in grouped}
        first = min((year for year, _kind in counts), default=self.year)
        kinds = dict.fromkeys([*facets.kinds_counted(self.plan), *(kind for _year, kind in counts)])
        return [
            TrendYear(year, {kind: counts.get((year, kind), 0) for kind in kinds})
            for year in range(first, self.year + 1)
        ]

    @property
    def _counted(self) -> QuerySet[Case]:
        return Case.objects.filter(plan_id=self.plan.id, is_counted=True)

    @cached_property
    def _opened(self) -> Sequence[Any]:
        return list(self.cases.values_list(*_READ, named=True))

    @cached_property
    def _sent(self) -> list[tuple[dict[str, str], Any]]:
        """Each message's own keys, with its case, which gives it the others."""
        lasting = self._counted.filter(last_year__gt=F("year"), last_year__gte=self.year)
        earlier = [
            r for r in lasting.order_by().values_list(*_READ, named=True) if r.year < self.year
        ]
        return [
            ({"month": str(month), "kind": kind, "centre": sender}, row)
            for row in (*earlier, *self._opened)
            for year, month, kind, sender in row.messages
            if year == self.year
        ]

    def _messages_by(self, facet: Facet) -> Iterator[tuple[str, Any]]:
        return ((own.get(facet.name) or facet.key_of(row), row) for own, row in self._sent)


def year_of(plan: Plan, year: int, *, now: datetime) -> Year:
    tallying.catch_up(plan.id, now=now)
    return Year(plan, year)


def years_with_cases(plan: Plan) -> list[int]:
    cases = Case.objects.filter(plan_id=plan.id).order_by("year")
    return list(cases.values_list("year", flat=True).distinct())

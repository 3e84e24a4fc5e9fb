"""A plan's year in figures."""

import statistics
from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from django.db.models import Count, QuerySet, Sum

from messaging.statistics import facets, tallying
from messaging.statistics.facets import Facet
from messaging.statistics.models import Case
from rivers.schema.plan import Plan

TREND_YEARS = 15
_IN_A_MESSAGE = {facets.MONTH.name: 1, facets.KIND.name: 2, facets.CENTRE.name: 3}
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


class Counts(NamedTuple):
    """A year's figures, in no language. Those by facet are under the facet's name."""

    incidents: dict[str, Counter[str]]
    messages: dict[str, Counter[str]]
    searches: int
    sources: Counter[str]
    confirmations: Confirmations
    by_year_and_kind: dict[tuple[int, str], int]
    follows_invented_years: bool


@dataclass(frozen=True)
class Year:
    """An incident belongs to the year in which it opened, a message to that of its sending."""

    plan: Plan
    year: int
    counts: Counts

    @property
    def cases(self) -> QuerySet[Case]:
        return _counted(self.plan.id).filter(year=self.year)

    @property
    def incidents(self) -> int:
        return self.counts.sources.total()

    @property
    def messages(self) -> int:
        return self.counts.messages[facets.KIND.name].total()

    @property
    def searches(self) -> int:
        """Incidents with a search, whichever kind they count as."""
        return self.counts.searches

    @property
    def sources(self) -> Counter[str]:
        return self.counts.sources

    @property
    def confirmations(self) -> Confirmations:
        return self.counts.confirmations

    @property
    def years(self) -> list[int]:
        """All that have an incident, and this one."""
        return sorted({self.year, *(year for year, _kind in self.counts.by_year_and_kind)})

    @cached_property
    def trend(self) -> list[TrendYear]:
        """Up to this year, from the first that has an incident."""
        counts = self.counts.by_year_and_kind
        first = min(year for year in self.years if year > self.year - TREND_YEARS)
        kinds = dict.fromkeys([*facets.kinds_counted(self.plan), *(kind for _year, kind in counts)])
        return [
            TrendYear(year, {kind: counts.get((year, kind), 0) for kind in kinds})
            for year in range(first, self.year + 1)
        ]

    def breakdown(self, facet: Facet) -> Breakdown:
        """In the active language."""
        incidents, messages = self.counts.incidents[facet.name], self.counts.messages[facet.name]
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
        keys_of = _message_keys if by_message else _incident_keys
        rows = _rows(self.plan.id, self.year)
        return {row.pk for row in rows if key in keys_of(row, facet, self.year)}


def year_of(plan: Plan, year: int, *, now: datetime) -> Year:
    tallying.catch_up(plan.id, now=now)
    stamps = Case.objects.filter(plan_id=plan.id).aggregate(sum=Sum("stamp"))["sum"]
    return Year(plan, year, _count(plan.id, year, stamps))


@lru_cache(maxsize=64)
def _count(plan: str, year: int, stamps: int | None) -> Counts:
    rows = _rows(plan, year)
    opened = [row for row in rows if row.year == year]
    waits = [wait for row in opened for wait in row.waits]
    grouped = _counted(plan).order_by().values_list("year", "kind").annotate(Count("year"))
    earlier = _counted(plan).filter(year__range=(year - TREND_YEARS + 1, year - 1))
    incidents, messages = (
        {f.name: Counter(k for row in rows for k in keys_of(row, f, year)) for f in facets.FACETS}
        for keys_of in (_incident_keys, _message_keys)
    )
    return Counts(
        incidents=incidents,
        messages=messages,
        searches=sum(row.was_searched for row in opened),
        sources=Counter(row.source for row in opened),
        confirmations=Confirmations(
            owed=len(waits) + sum(row.unconfirmed for row in opened),
            given=len(waits),
            on_time=sum(row.on_time for row in opened),
            median_minutes=round(statistics.median(waits) / 60, 1) if waits else None,
            worst_minutes=round(max(waits) / 60, 1) if waits else None,
        ),
        by_year_and_kind={(in_year, kind): count for in_year, kind, count in grouped},
        follows_invented_years=earlier.filter(source=Case.Source.INVENTED).exists(),
    )


def _counted(plan: str) -> QuerySet[Case]:
    return Case.objects.filter(plan_id=plan, is_counted=True)


def _rows(plan: str, year: int) -> list[Any]:
    """The cases of a year, and earlier ones with messages in it."""
    lasting = _counted(plan).filter(year__lte=year, last_year__gte=year)
    return list(lasting.values_list(*_READ, named=True))


def _incident_keys(row: Any, facet: Facet, year: int) -> list[str]:
    return [facet.key_of(row)] if row.year == year else []


def _message_keys(row: Any, facet: Facet, year: int) -> list[str]:
    """A message has its own month, kind and sender. The rest is its incident's."""
    if (position := _IN_A_MESSAGE.get(facet.name)) is None:
        return [facet.key_of(row)] * sum(message[0] == year for message in row.messages)
    return [str(message[position]) for message in row.messages if message[0] == year]

"""What a series of values says: each day's mean, and the runs beyond a limit (RH17, EL18)."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta, tzinfo
from decimal import Decimal
from itertools import groupby

from alertplan.reading.numbers import Number
from messaging.measurements.entries import UNDER
from messaging.measurements.values import Sample
from rivers.schema.thresholds import Limit
from rivers.thresholds.limits import exceeds, excess, rounded_beside, write_value

# A run ends with a value within the limit this long after the last one beyond it. Without the
# pause, a value that hovers at the limit would alert every few minutes.
CALM = timedelta(hours=3)
# It also ends when nothing beyond the limit has been measured for this long.
SILENCE = timedelta(days=3)


@dataclass
class Run:
    started_at: datetime
    last_beyond_at: datetime
    worst: Sample
    ended_at: datetime | None = None


@dataclass(frozen=True)
class Day:
    day: date
    limit: Limit
    count: int
    under_detection_limit: int
    beyond: int  # how many single values
    mean: Number
    worst: Sample
    exceeded: bool  # by the plan's own measure: a value, the mean or a duration

    @property
    def mean_text(self) -> str:
        return write_value(self.mean, self.limit.unit)

    @property
    def worst_text(self) -> str:
        return write_value(self.worst.number, self.limit.unit)


def worse(limit: Limit, *samples: Sample) -> Sample:
    return max(samples, key=lambda s: (exceeds(limit, s.number), excess(limit, s.number.value)))


def runs(limit: Limit, samples: Iterable[Sample]) -> list[Run]:
    found: list[Run] = []
    run = None
    for sample in samples:
        if run and sample.at - run.last_beyond_at > SILENCE:
            run.ended_at, run = run.last_beyond_at + SILENCE, None
        if exceeds(limit, sample.number):
            if run is None:
                found.append(run := Run(sample.at, sample.at, sample))
            run.last_beyond_at, run.worst = sample.at, worse(limit, run.worst, sample)
        elif run and sample.at - run.last_beyond_at >= CALM:
            run.ended_at, run = sample.at, None
    return found


def days(limit: Limit, samples: Iterable[Sample], zone: tzinfo) -> Iterator[Day]:
    beyond_since: datetime | None = None  # carried over midnight
    for day, group in groupby(samples, lambda sample: sample.at.astimezone(zone).date()):
        own = list(group)
        beyond, longest = 0, timedelta()
        for sample in own:
            if not exceeds(limit, sample.number):
                beyond_since = None
                continue
            beyond += 1
            beyond_since = beyond_since or sample.at
            longest = max(longest, sample.at - beyond_since)
        mean = _mean([sample.number for sample in own])
        holds = {
            "value": True,
            "daily_mean": exceeds(limit, mean),
            "duration": longest >= timedelta(hours=limit.hours or 0),
        }
        yield Day(
            day=day,
            limit=limit,
            count=len(own),
            under_detection_limit=sum(sample.number.qualifier in UNDER for sample in own),
            beyond=beyond,
            mean=mean._replace(value=rounded_beside(limit, mean.value)),
            worst=worse(limit, *own),
            # Half of a coarse detection limit can lift a mean that no value supports.
            exceeded=bool(beyond) and holds[limit.basis],
        )


def _mean(numbers: list[Number]) -> Number:
    """A value under the detection limit counts as half that limit, unless all of them are."""
    if all(number.qualifier in UNDER for number in numbers):
        return Number(sum((n.value for n in numbers), Decimal()) / len(numbers), "<")
    counted = (n.value / 2 if n.qualifier in UNDER else n.value for n in numbers)
    is_a_floor = any(number.qualifier == ">" for number in numbers)
    return Number(sum(counted, Decimal()) / len(numbers), ">" if is_a_floor else "")

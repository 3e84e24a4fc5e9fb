"""A plan's travel times and discharges, between its profiles and between its three flows."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise

from rivers.schema.plan import Plan
from rivers.schema.travel_times import TravelTimes

# A stage is a flow on the table's own scale. Halfway from MQ to MHQ is 1.5.
LOW, MEAN, HIGH = 0.0, 1.0, 2.0


class Table:
    """Places are positions on the main river, and must be ones that the table `covers`."""

    def __init__(self, plan: Plan, times: TravelTimes) -> None:
        self.times = times
        at = plan.main.position
        self.positions = [at(profile.km, profile.km_system) for profile in times.profiles]
        self._mouths = plan.mouths

        self._discharges: list[Sequence[float]] = []
        for profile in times.profiles:
            self._discharges.append(profile.discharge or self._discharges[-1])

        self._reach_hours: list[Sequence[float]] = []
        reaches = zip(pairwise(times.profiles), pairwise(self.positions), strict=True)
        for (above, profile), (top, end) in reaches:
            if profile.hours:
                since = zip(above.hours or (0, 0, 0), profile.hours, strict=True)
                self._reach_hours.append([now - before for before, now in since])
            else:
                self._reach_hours.append([(end - top) / speed for speed in profile.speed or ()])

    def covers(self, at: float) -> bool:
        return self.positions[0] <= at <= self.positions[-1]

    def hours(self, start: float, stop: float, stage: float) -> float:
        """How long the front takes from one place down to another."""
        return sum(
            _at_stage(hours, stage) * (min(stop, end) - max(start, top)) / (end - top)
            for (top, end), hours in zip(pairwise(self.positions), self._reach_hours, strict=True)
            if top < stop and start < end
        )

    def discharge(self, at: float, stage: float) -> float:
        return _at_stage(self._discharges_at(at), stage)

    def stage_of(self, at: float, discharge: float) -> float:
        """The stage at which this much water passes a place, held to the table's range."""
        low, mean, high = self._discharges_at(at)
        edge, way = (low, -1) if discharge < mean else (high, 1)
        return MEAN + way * min(math.log(discharge / mean) / math.log(edge / mean), 1)

    def _discharges_at(self, at: float) -> list[float]:
        below = min(bisect_right(self.positions, at), len(self.positions) - 1)
        top, end = self.positions[below - 1 : below + 1]
        # A river grows at its mouths. By km, the Elbe would carry the Vltava before they meet.
        if mouths := [mouth for mouth in self._mouths if top < mouth <= end]:
            share = sum(mouth <= at for mouth in mouths) / len(mouths)
        else:
            share = (at - top) / (end - top)
        ends = zip(self._discharges[below - 1], self._discharges[below], strict=True)
        return [upper * (1 - share) + lower * share for upper, lower in ends]


def table_of(plan: Plan) -> Table | None:
    return Table(plan, plan.travel_times) if plan.travel_times else None


def _at_stage(values: Sequence[float], stage: float) -> float:
    """Geometric, since travel time follows a power of the discharge. Exact at a whole stage."""
    lower = min(int(stage), 1)
    share = stage - lower
    return math.pow(values[lower], 1 - share) * math.pow(values[lower + 1], share)

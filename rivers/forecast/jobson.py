"""The shape of a wave at one place, after H. E. Jobson, USGS report 96-4013.

A sudden release passes as a triangle. One that lasts is the sum of many small sudden ones.
"""

from dataclasses import dataclass

FRONT_TO_PEAK = 0.89
# After weeks of travel at high flow, Jobson's passage would end before his peak has come.
SHORTEST_FALL = 0.25


@dataclass(frozen=True)
class Wave:
    """Times are hours since the release began."""

    front: float
    rise: float
    fall: float
    mg_l_per_kg: float  # at the peak, were all released at once
    lasting: float

    @property
    def peak(self) -> float:
        """When the concentration is first at its highest."""
        return self.front + self.rise + self.fall * min(self.lasting / (self.rise + self.fall), 1)

    @property
    def end(self) -> float:
        return self.front + self.rise + self.fall + self.lasting

    def mg_l(self, kg: float, hours: float) -> float:
        since = hours - self.front
        # Below a second, the difference of two areas is only rounding noise.
        if self.lasting < 1 / 3600:
            height = max(min(since / self.rise, 1 - (since - self.rise) / self.fall), 0)
        else:
            height = (self._area(since) - self._area(since - self.lasting)) / self.lasting
        return kg * self.mg_l_per_kg * height

    def _area(self, since: float) -> float:
        """Under a triangle of height 1, up to some hours after its front."""
        rising = min(max(since, 0), self.rise)
        falling = min(max(since - self.rise, 0), self.fall)
        return rising**2 / (2 * self.rise) + falling - falling**2 / (2 * self.fall)


def wave(front: float, *, discharge: float, mean_discharge: float, lasting: float = 0) -> Wave:
    """The wave whose front passes after so many hours. Discharges are those at the place."""
    peak = front / FRONT_TO_PEAK
    unit_peak = 857 * peak ** (-0.760 * (discharge / mean_discharge) ** -0.079)  # per second
    passage = 2e6 / unit_peak / 3600
    rise = peak - front
    fall = max(passage - rise, SHORTEST_FALL * rise)
    return Wave(front, rise, fall, unit_peak / (1000 * discharge), lasting)

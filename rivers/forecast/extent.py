"""Where on the river a wave is at one moment."""

from itertools import pairwise
from typing import NamedTuple

from rivers.forecast.course import Forecast


class Extent(NamedTuple):
    """Positions on the main river, down to the last profile at most."""

    tail: float
    front: float
    furthest: float  # where the front is if it comes at the earliest


def extent(found: Forecast, hours: float) -> Extent | None:
    """None without a basis, before the release, and once the end has passed the last profile."""
    if found.start is None or not found.profiles:
        return None
    top, began = found.start
    if not began <= hours <= found.profiles[-1].wave.end:
        return None
    positions = [top, *(profile.position for profile in found.profiles)]

    def reached(times: list[float]) -> float:
        for (above, left), (below, arrives) in pairwise(zip(positions, times, strict=True)):
            if hours < arrives:
                return above + (below - above) * max(hours - left, 0) / (arrives - left)
        return positions[-1]

    stopped = found.profiles[0].wave.lasting + began
    return Extent(
        tail=reached([stopped, *(profile.wave.end for profile in found.profiles)]),
        front=reached([began, *(profile.front for profile in found.profiles)]),
        furthest=reached([began, *(profile.earliest for profile in found.profiles)]),
    )

"""A forecast on the clock: what pages show of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import NamedTuple

from django.utils.translation import gettext as _

from alertplan.reading.numbers import write_number
from rivers.figures import rounded, significant, write_hours
from rivers.forecast.course import Arrival, Forecast, Release, Sighting, forecast
from rivers.forecast.extent import Extent, extent
from rivers.forecast.flows import GivenFlow
from rivers.hazard.index import equivalent
from rivers.hazard.spills import VOLUMES, Spill
from rivers.places import Place, km_unit
from rivers.schema.plan import Plan
from rivers.wording import in_language

# Times are rounded down to this, since a minute would claim too much.
STEP_MINUTES = 10


class Observation(NamedTuple):
    place: Place
    at: datetime


@dataclass(frozen=True)
class Passing:
    """The wave at one place, in words and times."""

    arrival: Arrival
    city: str  # of a centre
    km: str
    after: str
    front: datetime
    earliest: datetime
    latest: datetime
    peak: datetime
    end: datetime

    @property
    def name(self) -> str:
        return self.arrival.name

    @property
    def concentration(self) -> tuple[float, str] | None:
        if (mg_l := self.arrival.peak_mg_l) is None:
            return None
        return (significant(mg_l), "mg/l") if mg_l >= 1 else (significant(mg_l * 1000), "µg/l")

    @property
    def written_concentration(self) -> str:
        value, unit = self.concentration or (0, "")
        return f"{write_number(value)} {unit}" if unit else ""


@dataclass(frozen=True)
class Outlook:
    plan: Plan
    source: Observation
    forecast: Forecast
    spill: Spill | None  # the one whose concentrations it gives

    @property
    def kg(self) -> float | None:
        return _kg(self.spill)

    @property
    def profiles(self) -> list[Passing]:
        return [self.passing(arrival) for arrival in self.forecast.profiles]

    @property
    def entries(self) -> list[Passing]:
        centres = self.plan.centres
        return [self.passing(entry, centres[entry.name].city) for entry in self.forecast.entries]

    @property
    def basis(self) -> list[str]:
        if self.forecast.start is None:
            return self.forecast.basis
        said = [_("Times count from when it was noticed. If it began earlier, it arrives earlier.")]
        if (spill := self.spill) and self.kg:
            words = {"name": spill.label, "kg": rounded(self.kg)}
            if spill.lasting:
                amount = _("Concentrations are for %(kg)s kg of %(name)s, released over %(hours)s.")
            else:
                amount = _("Concentrations are for %(kg)s kg of %(name)s, released at once.")
            said.append(amount % (words | {"hours": write_hours(spill.lasting)}))
            if spill.unit in VOLUMES:
                density = write_number(spill.density)
                said.append(_("A litre is taken to weigh %(kg)s kg.") % {"kg": density})
        return [*self.forecast.basis, *said]

    def moment(self, hours: float) -> datetime:
        return self.source.at + timedelta(hours=hours)

    def extent_at(self, now: datetime) -> Extent | None:
        # In steps, so that a live page does not change with every poll.
        hours = (max(_rounded_down(now), self.source.at) - self.source.at) / timedelta(hours=1)
        return extent(
            self.forecast, max(hours, self.forecast.start[1] if self.forecast.start else 0)
        )

    def passing(self, arrival: Arrival, city: str = "") -> Passing:
        def at(hours: float) -> datetime:
            return max(_rounded_down(self.moment(hours)), self.source.at)

        unit = in_language(km_unit(self.plan, arrival.km, arrival.km_system))
        return Passing(
            arrival=arrival,
            city=city,
            km=f"{unit} {write_number(arrival.km)}",
            after=write_hours(arrival.front),
            front=at(arrival.front),
            earliest=at(arrival.earliest),
            latest=at(arrival.latest + STEP_MINUTES / 60),
            peak=at(arrival.wave.peak),
            end=at(arrival.wave.end + STEP_MINUTES / 60),
        )


def look_ahead(
    plan: Plan,
    source: Observation,
    spills: Sequence[Spill],
    *,
    flow: GivenFlow,
    seen: Observation | None = None,
) -> Outlook:
    """Of several substances, it follows the one that weighs most in the index."""
    spill = max(spills, key=lambda one: (equivalent(one), one.lasting), default=None)
    sighting = seen and Sighting(seen.place, (seen.at - source.at) / timedelta(hours=1))
    release = Release(_kg(spill), spill.lasting if spill else 0)
    found = forecast(plan, source.place, flow=flow, release=release, sighting=sighting)
    return Outlook(plan, source, found, spill)


def _kg(spill: Spill | None) -> float | None:
    return float(spill.kg) if spill and spill.kg else None


def _rounded_down(moment: datetime) -> datetime:
    minute = moment.minute - moment.minute % STEP_MINUTES
    return moment.replace(minute=minute, second=0, microsecond=0)

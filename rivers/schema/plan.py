"""plan.yaml, and the whole plan that it heads."""

from collections.abc import Iterable
from functools import cached_property
from typing import Literal, NamedTuple

from pydantic import Field

from alertplan.centres.models import CentreKind
from alertplan.reading.names import fold
from rivers.schema.advice import Advice
from rivers.schema.base import Strict
from rivers.schema.centres import Code, Language, PlanCentre, TimeZone
from rivers.schema.fallback import Fallback
from rivers.schema.gauges import GaugedWater
from rivers.schema.procedure import Procedure
from rivers.schema.rivers import River, Side, Slug, Stretch
from rivers.schema.routing import Routing
from rivers.schema.substances import ListedSubstance
from rivers.schema.thresholds import Thresholds
from rivers.schema.travel_times import TravelTimes


class Heading(Strict):
    format: Literal[1]
    id: Slug
    name: str = Field(min_length=1, max_length=200)
    languages: tuple[Language, ...] = Field(min_length=1)
    time_zone: TimeZone
    main_river: Slug
    secretariat: Code


class Span(NamedTuple):
    """A stretch on one bank, with its ends as positions, which rise downstream."""

    centre: str
    bank: Side
    top: float
    end: float
    stretch: Stretch


class Plan(Heading):
    centres: dict[Code, PlanCentre]
    rivers: dict[Slug, River]
    routing: Routing
    procedure: Procedure
    substances: tuple[ListedSubstance, ...] = ()
    thresholds: Thresholds = Thresholds()
    advice: Advice = Advice()
    travel_times: TravelTimes | None = None
    gauges: dict[Slug, GaugedWater] = Field(default_factory=dict)
    fallback: Fallback = Fallback()
    # For readers of further languages: each text of a wording, and what it is in theirs.
    translations: dict[Language, dict[str, str]] = Field(default_factory=dict)

    @property
    def main(self) -> River:
        return self.rivers[self.main_river]

    @cached_property
    def alert_centres(self) -> tuple[str, ...]:
        return tuple(code for code, c in self.centres.items() if c.kind is CentreKind.CENTRE)

    @cached_property
    def spans(self) -> tuple[Span, ...]:
        at = self.main.position
        return tuple(
            Span(s.centre, bank, at(s.from_km, s.km_system), at(s.to_km, s.km_system), s)
            for bank, stretches in self.main.stretches.items()
            for s in stretches
        )

    @cached_property
    def mouths(self) -> tuple[float, ...]:
        """The positions at which tributaries enter the main river."""
        mouths = (river.mouth for river in self.rivers.values() if river.mouth)
        return tuple(self.main.position(mouth.km, mouth.km_system) for mouth in mouths)

    @cached_property
    def rivers_by_name(self) -> dict[str, str]:
        """River ids under every folded name."""
        return {
            fold(name): river_id
            for river_id, river in self.rivers.items()
            for name in (river_id, *river.names.values(), *river.aliases)
        }

    def in_order(self, codes: Iterable[str]) -> tuple[str, ...]:
        """The codes, once each, in the order of centres.yaml."""
        wanted = set(codes)
        return tuple(code for code in self.centres if code in wanted)

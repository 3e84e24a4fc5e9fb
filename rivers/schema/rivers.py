"""rivers.yaml: the main river with its kilometres and stretches, and the waters that feed it."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, FiniteFloat, model_validator

from rivers.schema.base import Strict, Wording
from rivers.schema.centres import Code, shaped

Slug = Annotated[
    str, shaped(r"[a-z][a-z0-9_-]{0,49}", "an id of up to 50 small letters, digits, - and _")
]
Side = Literal["left", "right"]
SIDES: tuple[Side, ...] = ("left", "right")
# The centres along one piece of a river: one, or several where the river is a border.
Reach = Annotated[
    tuple[Code, ...],
    BeforeValidator(lambda codes: [codes] if isinstance(codes, str) else codes),
    Field(min_length=1),
]

# The river of a report whose water the plan does not list.
OTHER_WATER = "other"


class KmSystem(Strict):
    """One count of kilometres, from its upstream end to its downstream end."""

    names: Wording = Field(default_factory=dict)
    from_km: FiniteFloat
    to_km: FiniteFloat
    # The km of the system before this one at which `from_km` lies.
    starts_at: FiniteFloat | None = None
    unverified: bool = False

    @model_validator(mode="after")
    def _has_a_length(self) -> Self:
        if self.from_km == self.to_km:
            raise ValueError("from_km and to_km must differ")
        return self

    @property
    def limits(self) -> tuple[float, float]:
        return min(self.from_km, self.to_km), max(self.from_km, self.to_km)

    def holds(self, km: float) -> bool:
        low, high = self.limits
        return low <= km <= high

    def run_to(self, km: float) -> float:
        """How far the water has run from the start of this system when it passes `km`."""
        return km - self.from_km if self.to_km > self.from_km else self.from_km - km


class Stretch(Strict):
    centre: Code
    from_km: FiniteFloat
    to_km: FiniteFloat
    km_system: Slug | None = None
    # The centre that the files name, where a correction has given the stretch to another.
    listed_for: Code | None = None
    # Said of `to_km`. The upper end is the lower end of the stretch before.
    unverified: bool = False


class Town(Strict):
    name: str = Field(min_length=1)
    km: FiniteFloat
    km_system: Slug | None = None
    lat: float | None = Field(default=None, ge=-90, le=90)
    lon: float | None = Field(default=None, ge=-180, le=180)
    unverified: bool = False

    @model_validator(mode="after")
    def _has_both_coordinates_or_none(self) -> Self:
        if (self.lat is None) != (self.lon is None):
            raise ValueError("give both lat and lon, or neither")
        return self


class Mouth(Strict):
    km: FiniteFloat
    km_system: Slug | None = None
    bank: Side
    unverified: bool = False


class River(Strict):
    names: Wording = Field(min_length=1)
    aliases: tuple[str, ...] = ()

    # The main river only.
    km_systems: dict[Slug, KmSystem] = Field(default_factory=dict)
    stretches: dict[Side, tuple[Stretch, ...]] = Field(default_factory=dict)
    towns: tuple[Town, ...] = ()

    # Tributaries only. Just those that enter the main river have a mouth.
    flows_into: Slug | None = None
    mouth: Mouth | None = None
    course: tuple[Reach, ...] = ()

    def system(self, km_system: str | None, km: float) -> str:
        """The system named, or else the first that holds the km, or else the first.

        An incident may outlive the edition of the plan that had its system's name.
        """
        if km_system in self.km_systems:
            return km_system
        fitting = (name for name, system in self.km_systems.items() if system.holds(km))
        return next(fitting, next(iter(self.km_systems)))

    def position(self, km: float, km_system: str | None = None) -> float:
        """Kilometres below the top of the river, whichever way its own km count."""
        wanted = self.system(km_system, km)
        systems = list(self.km_systems.items())
        top = 0.0
        for index, (name, system) in enumerate(systems):
            if index and system.starts_at is not None:
                top += systems[index - 1][1].run_to(system.starts_at)
            if name == wanted:
                # Rounded, so that a border is the same number in both of its systems.
                return round(top + system.run_to(km), 6)
        raise KeyError(wanted)

    @property
    def length(self) -> float:
        name, last = list(self.km_systems.items())[-1]
        return self.position(last.to_km, name)

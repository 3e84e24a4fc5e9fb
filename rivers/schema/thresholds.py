"""thresholds.yaml: the values from which a plan asks for a message, and where they are measured."""

from decimal import Decimal
from functools import cached_property
from typing import Annotated, Literal, Self

from pydantic import Field, FiniteFloat, model_validator

from alertplan.reading.names import fold
from rivers.schema.base import Strict, Wording
from rivers.schema.centres import Code
from rivers.schema.rivers import Slug
from rivers.schema.substances import Cas
from rivers.thresholds.units import CONCENTRATION_UNITS, LOAD_UNITS
from rivers.vocabulary import Bank, Kind

Matrix = Literal["water", "sediment"]


class Limit(Strict):
    """A value is beyond it when it is more than `above` or less than `below`."""

    above: Decimal | None = None
    below: Decimal | None = None
    unit: str = ""
    # What the plan judges: each value, the day's mean, or values that last `hours`.
    basis: Literal["value", "daily_mean", "duration"] = "value"
    hours: Annotated[float, Field(gt=0, le=240)] | None = None
    unverified: bool = False

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.above is None and self.below is None:
            raise ValueError("needs above or below")
        if self.above is not None and self.below is not None and self.below >= self.above:
            raise ValueError("below must be less than above")
        if (self.basis == "duration") != (self.hours is not None):
            raise ValueError("hours and the basis duration go together")
        return self

    def is_passed_by(self, value: Decimal) -> bool:
        return (self.above is not None and value > self.above) or (
            self.below is not None and value < self.below
        )


class Parameter(Strict):
    names: Wording = Field(min_length=1)
    aliases: tuple[str, ...] = ()
    cas: Cas = ""
    concentration: Limit | None = None
    load: Limit | None = None
    # A single substance takes the limits of its group, such as the pesticides.
    counts_as: Slug | None = None
    # Said of `counts_as`.
    unverified: bool = False

    @model_validator(mode="after")
    def _has_limits(self) -> Self:
        if bool(self.counts_as) == bool(self.concentration or self.load):
            raise ValueError("needs either counts_as, or a concentration or a load")
        for key, limit, units in (
            ("concentration", self.concentration, CONCENTRATION_UNITS),
            ("load", self.load, LOAD_UNITS),
        ):
            if limit and limit.unit not in units:
                raise ValueError(f"{key}.unit must be one of {', '.join(filter(None, units))}")
        return self


class PlanStation(Strict):
    name: str = Field(min_length=1, max_length=100)
    aliases: tuple[str, ...] = ()
    centre: Code
    km: FiniteFloat
    km_system: Slug | None = None
    bank: Bank | None = None
    # Said of the km and the centre.
    unverified: bool = False


class Thresholds(Strict):
    # Whether a value beyond a limit demands a message, or only suggests one.
    binding: bool = False
    # The kind of message that is prepared.
    kind: Kind = Kind.INFORMATION
    # A value that arrives later than this after it was measured is listed, and alerts nobody.
    alert_within_hours: Annotated[float, Field(gt=0, le=2400)] = 48
    parameters: dict[Slug, Parameter] = Field(default_factory=dict)
    stations: dict[Slug, PlanStation] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _agrees_with_itself(self) -> Self:
        for key, parameter in self.parameters.items():
            group = self.parameters.get(parameter.counts_as or "")
            if parameter.counts_as and (group is None or group.counts_as):
                raise ValueError(f"{key} counts as {parameter.counts_as}, which has no limits")
            for name in _names(key, parameter):
                if (owner := self.by_name[fold(name)]) != key:
                    raise ValueError(f"the name {name} stands for both {key} and {owner}")
        return self

    @cached_property
    def by_name(self) -> dict[str, str]:
        """Parameter ids under every folded name and CAS number."""
        return {fold(name): key for key, p in self.parameters.items() for name in _names(key, p)}


def _names(key: str, parameter: Parameter) -> list[str]:
    return [n for n in (key, *parameter.names.values(), *parameter.aliases, parameter.cas) if n]

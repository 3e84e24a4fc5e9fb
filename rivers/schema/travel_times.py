"""travel_times.yaml: how long the front of a wave takes along the main river."""

from typing import Annotated, Any, Literal, Self, TypeVar, get_args

from pydantic import BeforeValidator, Field, model_validator

from rivers.schema.base import Strict, Wording
from rivers.schema.rivers import Town

# Mean low, mean and mean high flow.
FlowName = Literal["MNQ", "MQ", "MHQ"]
FLOWS: tuple[FlowName, ...] = get_args(FlowName)


def _three(values: Any) -> Any:
    if not isinstance(values, list | tuple) or len(values) != len(FLOWS):
        raise ValueError("must be three numbers, for MNQ, MQ and MHQ")
    return values


Figure = TypeVar("Figure")
PerFlow = Annotated[tuple[Figure, Figure, Figure], BeforeValidator(_three)]
Discharge = Annotated[float, Field(ge=0.01, le=100_000)]
Hours = Annotated[float, Field(ge=0.01, le=10_000)]
Speed = Annotated[float, Field(ge=0.1, le=50)]


class Profile(Town):
    discharge: PerFlow[Discharge] | None = (
        None  # m³/s; where it is left out, that of the profile above
    )
    # Each profile but the first has one of these two.
    hours: PerFlow[Hours] | None = None  # since the first profile
    speed: PerFlow[Speed] | None = None  # km/h since the profile above

    @model_validator(mode="after")
    def _flows_are_in_order(self) -> Self:
        if self.discharge and not self.discharge[0] < self.discharge[1] < self.discharge[2]:
            raise ValueError("discharge must rise from MNQ over MQ to MHQ")
        return self


class Margin(Strict):
    """What a travel time is multiplied by, to give the earliest and the latest."""

    earliest: float = Field(ge=0.1, le=1)
    latest: float = Field(ge=1, le=10)


class TravelTimes(Strict):
    source: Wording = Field(min_length=1)
    unverified: bool = False
    margin: Margin
    profiles: tuple[Profile, ...] = Field(min_length=2, max_length=200)
    # Why nothing can be said below the last profile.
    ends_because: Wording = Field(default_factory=dict)
    # Rows of the plan's results sheet that are no profiles.
    other_places: tuple[Town, ...] = ()
    # How an estimate is named on a form, so that nobody takes it for an official model's.
    estimate_label: Wording = Field({"en": "Estimate by alertplan"}, min_length=1)

"""advice.yaml: when a plan wants a report, as far as that can be worked out or recalled."""

from pydantic import Field, PositiveFloat

from rivers.schema.base import Strict, Wording
from rivers.schema.rivers import Slug
from rivers.vocabulary import Kind


class LargeRivers(Strict):
    mean_flow: PositiveFloat  # m³/s
    due_from: int = Field(ge=0, le=12)


class IndexRule(Strict):
    """From which water risk index a report is due."""

    due_from: int = Field(ge=0, le=12)
    suggests: Kind = Kind.WARNING
    # The rule holds only on the main river, from this tributary's mouth down.
    below_mouth_of: Slug | None = None
    large_rivers: LargeRivers | None = None
    unverified: bool = False


class Advice(Strict):
    index: IndexRule | None = None
    # What else calls for a message. Only the officer can judge these.
    triggers: tuple[Wording, ...] = ()

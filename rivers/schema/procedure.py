"""procedure.yaml: a plan's kinds of message, deadlines, channels and ways of ending."""

from enum import StrEnum
from string import Formatter
from typing import Annotated, Self

from pydantic import Field, PositiveInt, field_validator, model_validator

from alertplan.centres.models import Channel
from rivers.schema.base import Strict, Wording
from rivers.vocabulary import REPORTS, Kind, Outcome

Hours = Annotated[float, Field(gt=0, le=366 * 24)]
MAX_REFERENCE_LENGTH = 200  # an incident's column
_LONGEST = {"year": "0" * 4, "number": "0" * 7, "code": "x" * 32, "city": "x" * 100}


class Audience(StrEnum):
    """Who gets a kind of message."""

    ROUTE = "route"  # whoever the plan's routing gives for the place
    WARNED = "warned"  # all who sent or got a warning in the incident
    INVOLVED = "involved"  # all who sent or got a report in the incident
    BELOW = "below"  # the centre that would hold the alarm next
    ADDRESSEE = "addressee"  # the sender of the message answered, or the centres chosen
    EVERYONE = "everyone"  # every alert centre of the plan


class KindRule(Strict):
    name: Wording
    form: str
    to: Audience = Audience.ROUTE
    # Beside a route's own copies: a further audience, and centres by their codes.
    copy_audience: Audience | None = None
    copies: tuple[str, ...] = ()
    confirm: bool = False


class Channels(Strict):
    first: tuple[Channel, ...] = Field(min_length=1)
    repeat: tuple[Channel, ...] = Field(min_length=1)
    exercise: tuple[Channel, ...] = Field(min_length=1)


class ConfirmationRule(Strict):
    name: Wording
    form: str
    within_hours: Hours
    outcomes: tuple[Outcome, ...] = (Outcome.UNDERSTOOD,)
    # Whether the filled confirmation form is mailed to the sender of the message.
    sent_to_sender: bool = False
    # Whether a centre that is only asked about the source has to confirm too.
    by_searched: bool = True


class SearchRule(Strict):
    answered_by: tuple[Kind, ...] = Field(min_length=1)
    remind_every_hours: Hours | None = None
    # Whether an officer who files a plain search is advised to warn as well.
    recommends_warning: bool = False


class EndingRule(Strict):
    remind_holder_every_hours: Hours = 24
    # Centres whose stretch needs no all-clear, because nobody lies below them.
    need_no_all_clear: tuple[str, ...] = ()
    # Whether an all-clear also ends an incident that never had a warning.
    all_clear_ends_any_report: bool = False
    # Whether a centre that is handed the alarm may record that nothing will leave its area.
    may_stand_down: bool = False


class ExerciseRule(Strict):
    mark: Wording
    max_repeats: PositiveInt | None = None
    # If false, an exercise has an all-clear only when its scenario asks for one.
    has_all_clear: bool = True
    # After how long the secretariat is reminded to hold the next one.
    every_months: int | None = Field(None, ge=1, le=120)


class Subjects(Strict):
    """How the subject of every mail starts."""

    live: str
    exercise: str


class Procedure(Strict):
    kinds: dict[Kind, KindRule]
    subjects: Subjects
    channels: Channels
    confirmation: ConfirmationRule
    exercise: ExerciseRule
    search: SearchRule | None = None
    ending: EndingRule = EndingRule()
    # An incident's reference. Numbers count per year and centre, exercises on their own.
    reference: str = "{year}/{code}/{number}"
    # Whether each centre keeps a report of its own, or all update the incident's one.
    report_per_centre: bool = False

    @field_validator("reference")
    @classmethod
    def _tells_incidents_apart(cls, pattern: str) -> str:
        parts = (part[1:] for part in Formatter().parse(pattern) if part[1] is not None)
        # A format such as {number:03d} would fail only when an incident is opened.
        names = {None if spec or conversion else name for name, spec, conversion in parts}
        if names - {"code", "city"} != {"year", "number"} or not names & {"code", "city"}:
            raise ValueError("must hold {year}, {number}, and {code} or {city}, and nothing else")
        if len(pattern.format(**_LONGEST)) > MAX_REFERENCE_LENGTH:
            raise ValueError(f"could give more than {MAX_REFERENCE_LENGTH} characters")
        return pattern

    @model_validator(mode="after")
    def _kinds_fit_together(self) -> Self:
        if not {Kind.WARNING, Kind.ALL_CLEAR} <= self.kinds.keys():
            raise ValueError("kinds must include warning and all_clear")
        for kind, rule in self.kinds.items():
            if kind in REPORTS and rule.to is not Audience.ROUTE:
                raise ValueError(f"kinds.{kind}.to must be route")
        if self.search is None and self.kinds.keys() & {Kind.SEARCH, Kind.SEARCH_AND_WARNING}:
            raise ValueError("a plan that offers a search must say under search how it is answered")
        if self.search and not set(self.search.answered_by) <= self.kinds.keys():
            raise ValueError("search.answered_by names a kind that the plan does not offer")
        if Outcome.UNDERSTOOD not in self.confirmation.outcomes:
            raise ValueError("confirmation.outcomes must include understood")
        return self

"""What routing is asked, what a strategy finds, and the answer."""

from dataclasses import dataclass, field

from rivers.places import Place
from rivers.reasons import Reason
from rivers.schema.plan import Plan
from rivers.vocabulary import Kind

Codes = tuple[str, ...]
Reasons = dict[str, Reason]


@dataclass(frozen=True)
class Hop:
    """One relay: a centre passes the message on in its own name."""

    by: str
    to: Codes
    copy: Codes


@dataclass(frozen=True)
class Route:
    to: Codes = ()
    copy: Codes = ()
    optional: Codes = ()  # offered to the sender, and not sent to unless chosen
    # `to`, split by direction. A centre on the opposite bank is in both.
    downstream: Codes = ()
    upstream: Codes = ()
    hops: tuple[Hop, ...] = ()
    relay: Codes = ()  # the `to` of all hops
    reasons: Reasons = field(default_factory=dict)
    responsible: Codes = ()
    notes: tuple[Reason, ...] = ()
    # Nobody was found, so the sender has to choose. It is false at the end of the river, where
    # the plan itself has nobody below and the copies are all there is to send.
    needs_choice: bool = False


@dataclass(frozen=True)
class Question:
    plan: Plan
    sender: str
    kind: Kind
    place: Place
    responsible: Codes
    asks_upstream: bool
    reported_from_above: bool

    @property
    def is_elsewhere(self) -> bool:
        """Whether the place is known to lie in the area of others."""
        return bool(self.responsible) and self.sender not in self.responsible


@dataclass
class Findings:
    """A strategy's result, unsorted. It may name the sender, or a centre twice."""

    downstream: Reasons = field(default_factory=dict)
    upstream: Reasons = field(default_factory=dict)
    optional: Reasons = field(default_factory=dict)
    copy: Codes = ()
    hops: list[Hop] = field(default_factory=list)
    notes: list[Reason] = field(default_factory=list)
    # Whether an empty `downstream` means that nobody lies below, rather than that we cannot tell.
    is_complete: bool = False

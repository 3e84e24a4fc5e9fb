"""Who rings whom when a message goes by telephone, so that each centre is rung once (RH16)."""

from collections.abc import Iterable
from typing import NamedTuple

from rivers.routing.routes import Hop
from rivers.schema.plan import Plan
from rivers.stretches import spans_of


class Call(NamedTuple):
    by: str
    to: str


def calls(plan: Plan, *, sender: str, to: Iterable[str], hops: Iterable[Hop] = ()) -> list[Call]:
    """The sender's own calls first. Nobody has to ring before they have been rung."""
    addressed = plan.in_order(set(to) - {sender})
    chain = plan.fallback.call_chain
    handed_on = {code: by for by in addressed for code in chain.get(by, ())}
    near = _neighbours(plan, sender)
    callers = {code: sender if code in near else handed_on.get(code, sender) for code in addressed}
    for hop in hops:
        callers |= {code: hop.by for code in hop.to if code not in (*callers, sender)}

    found = [Call(sender, code) for code, by in callers.items() if by == sender]
    for call in found:  # grows as the message is handed on
        found += [Call(by, code) for code, by in callers.items() if by == call.to]
    return found


def _neighbours(plan: Plan, code: str) -> set[str]:
    """The centres whose stretches share or adjoin a centre's own."""
    return {
        other.centre
        for own in spans_of(plan, code)
        for other in plan.spans
        if other.top <= own.end and own.top <= other.end
    }

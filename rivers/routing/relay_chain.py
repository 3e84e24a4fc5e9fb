"""Each centre has fixed recipients, and some of them relay (EL3 to EL7)."""

from rivers.reasons import Reason, Why
from rivers.routing.along_the_flow import follow_the_water, further_up_the_tributary
from rivers.routing.routes import Findings, Hop, Question
from rivers.schema.plan import Plan
from rivers.schema.routing import Link, RelayChain
from rivers.vocabulary import Kind


def find(chain: RelayChain, question: Question) -> Findings:
    plan, sender = question.plan, question.sender
    link = chain.links.get(sender, Link())
    hops = _hops(plan, chain, sender)

    # The chain assumes that a centre reports from its own area, and has one bank to think of.
    # Whoever else the water reaches is told directly. Model results only follow the chain, and
    # so does an update on a place further up, whose centres have reported it themselves.
    is_update = question.reported_from_above and question.is_elsewhere
    keeps_to_chain = question.kind is Kind.MODEL_RESULTS or is_update
    found = Findings() if keeps_to_chain else follow_the_water(question)
    for code in (code for hop in hops for code in hop.to):
        found.downstream.pop(code, None)
    found.downstream |= dict.fromkeys(link.to, Reason(Why.IN_CHAIN, {"centre": sender}))
    found.copy = link.copies
    found.hops = hops
    found.is_complete |= sender in chain.links

    if question.asks_upstream:
        found.upstream = further_up_the_tributary(question)
        if question.is_elsewhere and not is_update:
            found.upstream |= dict.fromkeys(question.responsible, Reason(Why.RESPONSIBLE))
        found.upstream |= dict.fromkeys(link.upstream, Reason(Why.UPSTREAM_OF, {"centre": sender}))
        # Whoever is asked directly needs no relayed double.
        found.hops = [
            Hop(hop.by, tuple(code for code in hop.to if code not in found.upstream), hop.copy)
            for hop in hops
        ]
        for code in found.upstream.keys() & {code for hop in hops for code in hop.to}:
            found.downstream[code] = found.upstream[code]
    return found


def _hops(plan: Plan, chain: RelayChain, sender: str) -> list[Hop]:
    """The relays that follow a centre's message, in order. No centre is reached twice."""
    sent = [Hop(sender, chain.links.get(sender, Link()).to, ())]
    reached = {sender, *sent[0].to}
    for hop in sent:  # grows as relays are found
        for code in hop.to:
            link = chain.links[code]
            if hop.by in link.relays_from:
                to = plan.in_order(set(link.to) - reached)
                reached.update(to)
                sent.append(Hop(code, to, plan.in_order(set(link.copies) - reached)))
    return sent[1:]

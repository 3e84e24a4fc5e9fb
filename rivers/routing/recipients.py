"""Asks the plan's strategy, and puts what it finds in order."""

from dataclasses import replace

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from rivers.places import OTHER_WATER, Place
from rivers.reasons import Reason, Why
from rivers.routing import along_the_flow, neighbour_table, relay_chain
from rivers.routing.routes import Findings, Hop, Question, Route
from rivers.schema.plan import Plan
from rivers.schema.routing import AlongTheFlow, NeighbourTable, RelayChain
from rivers.stretches import responsible_for
from rivers.vocabulary import ROUTED_KINDS as ROUTED_KINDS
from rivers.vocabulary import SEARCHES, Kind


def route(
    plan: Plan, *, sender: str, kind: str, place: Place, reported_from_above: bool = False
) -> Route:
    """The recipients of a report or of model results. `sender` is a centre's code."""
    _check(plan, sender, kind)
    if place.listed_water and place.listed_water not in plan.rivers:
        place = Place(OTHER_WATER)  # an incident may outlive the edition that listed its river
    if centre := plan.centres[sender].serves:
        onward = route(
            plan, sender=centre, kind=kind, place=place, reported_from_above=reported_from_above
        )
        return _through(centre, onward)

    question = Question(
        plan=plan,
        sender=sender,
        kind=Kind(kind),
        place=place,
        responsible=responsible_for(plan, place, sender=sender),
        asks_upstream=kind in SEARCHES or (kind == Kind.THRESHOLD and not reported_from_above),
        reported_from_above=reported_from_above,
    )
    match plan.routing:
        case AlongTheFlow() as flow:
            found = along_the_flow.find(flow, question)
        case RelayChain() as chain:
            found = relay_chain.find(chain, question)
        case NeighbourTable() as table:
            found = neighbour_table.find(table, question)
    return _assemble(question, found)


def _check(plan: Plan, sender: str, kind: str) -> None:
    errors = {}
    if sender not in plan.centres:
        errors["sender"] = _("The sender is one of: %(codes)s.") % {
            "codes": ", ".join(plan.centres)
        }
    routed = [offered for offered in plan.procedure.kinds if offered in ROUTED_KINDS]
    if kind not in routed:
        errors["kind"] = _("The kinds that this plan routes by place are: %(kinds)s.") % {
            "kinds": ", ".join(routed)
        }
    if errors:
        raise ValidationError(errors)


def _assemble(question: Question, found: Findings) -> Route:
    plan, sender = question.plan, question.sender
    downstream = plan.in_order(found.downstream.keys() - {sender})
    upstream = plan.in_order(found.upstream.keys() - {sender})
    to = plan.in_order((*downstream, *upstream))
    copy = plan.in_order(set(found.copy) - {sender, *to})
    relay = plan.in_order(code for hop in found.hops for code in hop.to)
    optional = plan.in_order(found.optional.keys() - {sender, *to, *copy, *relay})

    hop_copies = [code for hop in found.hops for code in hop.copy]
    reasons = (
        found.optional
        | dict.fromkeys((*copy, *hop_copies), Reason(Why.STANDING_COPY))
        | {c: Reason(Why.RELAYED, {"centre": hop.by}) for hop in found.hops for c in hop.to}
        | found.upstream
        | found.downstream
    )
    needs_choice = not to and not (found.is_complete and copy)
    notes = [
        (Reason(Why.UNLISTED_WATER), question.place.river == OTHER_WATER),
        (Reason(Why.OUTSIDE_AREA, {"centre": sender}), question.is_elsewhere),
        *((note, True) for note in found.notes),
        (Reason(Why.NOBODY_BELOW), found.is_complete and not downstream),
        (Reason(Why.NOBODY_ABOVE), question.kind in SEARCHES and not upstream),
        (Reason(Why.CHOOSE), needs_choice),
    ]
    listed = plan.in_order((*to, *copy, *optional, *relay, *hop_copies))
    return Route(
        to=to,
        copy=copy,
        optional=optional,
        downstream=downstream,
        upstream=upstream,
        hops=tuple(found.hops),
        relay=relay,
        reasons={code: reasons[code] for code in listed},
        responsible=question.responsible,
        notes=tuple(dict.fromkeys(note for note, applies in notes if applies)),
        needs_choice=needs_choice,
    )


def _through(centre: str, onward: Route) -> Route:
    """An institute sends to its own centre, which relays as it would its own message (EL20)."""
    first = [Hop(centre, onward.to, onward.copy)] if onward.to or onward.copy else []
    relayed = dict.fromkeys(onward.to, Reason(Why.RELAYED, {"centre": centre}))
    return replace(
        onward,
        to=(centre,),
        copy=(),
        downstream=(centre,),
        upstream=(),
        hops=(*first, *onward.hops),
        relay=(*onward.to, *onward.relay),
        reasons={centre: Reason(Why.OWN_CENTRE)} | onward.reasons | relayed,
        notes=tuple(note for note in onward.notes if note.code is not Why.CHOOSE),
        needs_choice=False,
    )

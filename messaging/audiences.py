"""Who gets a message: the plan's audience for its kind, and whom the incident adds to that."""

from collections.abc import Iterable

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from alertplan.centres.models import Centre, CentreKind
from messaging import all_clear, handing_over, history, searches
from messaging.mailings import Mailing
from messaging.models import Incident, Recipient
from messaging.proposals import Proposal
from rivers.places import Place
from rivers.reasons import Why
from rivers.routing import Route, route
from rivers.schema.procedure import Audience
from rivers.vocabulary import REPORTS, SEARCHES, Kind


def address(proposal: Proposal, *, also_to: Iterable[str]) -> None:
    """Fill in the proposal's mailing and its later hops."""
    plan, rule, mailing = proposal.plan, proposal.rule, proposal.mailing
    chosen = _chosen(proposal, also_to)

    if rule.to == Audience.ROUTE:
        proposal.route = _by_route(proposal)
    elif rule.to == Audience.ADDRESSEE:
        mailing.address(_addressees(proposal, chosen), Why.ADDRESSED)
    else:
        mailing.address(*_audience(proposal, rule.to))
    mailing.address(proposal.next_holders, Why.HOLDS_NEXT)
    if rule.copy_audience:
        mailing.copy_in(*_audience(proposal, rule.copy_audience))
    mailing.copy_in(rule.copies, Why.STANDING_COPY)

    for code in chosen:
        if plan.centres[code].kind == CentreKind.CENTRE:
            # Whoever is added to a plain search is asked. Anywhere else, they may be affected.
            is_asked = proposal.kind == Kind.SEARCH and code not in mailing.to
            is_affected = proposal.kind != Kind.SEARCH
            mailing.address([code], Why.ADDED_BY_SENDER, is_affected=is_affected, is_asked=is_asked)
        else:
            mailing.copy_in([code], Why.ADDED_BY_SENDER)
    mailing.keep_to(plan.centres)

    must_choose = proposal.route.needs_choice if proposal.route else rule.to == Audience.ADDRESSEE
    if must_choose and not (mailing.to or chosen):
        refusal = _("The plan names nobody for this message. Choose who is to get it.")
        raise ValidationError({"also_to": refusal})

    if proposal.route:
        proposal.relays = _hops(proposal, proposal.route)
    elif proposal.incident and proposal.kind == Kind.ALL_CLEAR:
        proposal.relays = all_clear.hops(proposal, proposal.incident)


def _chosen(proposal: Proposal, codes: Iterable[str]) -> list[str]:
    known = {code.casefold(): code for code in proposal.plan.centres}
    chosen = []
    for typed in codes:
        code = known.get(typed.strip().casefold())
        if code is None:
            refusal = _("“%(code)s” is no centre of this plan. Choose from: %(known)s.")
            words = {"code": typed[:40], "known": ", ".join(known.values())}
            raise ValidationError({"also_to": refusal % words})
        if code == proposal.sender.code:
            raise ValidationError({"also_to": _("%s is your own centre.") % code})
        chosen.append(code)
    if chosen and proposal.kind == Kind.SEARCH_REPLY:
        refusal = _("An answer goes only to the centre that asked. Tell others in a note.")
        raise ValidationError({"also_to": refusal})
    return chosen


def _by_route(proposal: Proposal) -> Route:
    incident, sender, mailing = proposal.incident, proposal.sender, proposal.mailing
    is_report = proposal.kind in REPORTS
    report = proposal.report if is_report or proposal.about is None else proposal.about.report
    found = route(
        proposal.plan,
        sender=sender.code,
        kind=proposal.kind,
        place=Place.from_report(report),
        reported_from_above=incident is not None and _was_told(incident, sender),
    )
    askers = searches.askers_of(incident, sender) if incident and is_report else []
    for code in found.to:
        if proposal.kind == Kind.SEARCH and code in _codes(askers) and code not in found.upstream:
            continue  # the place is the asker's own, and a notice says that its request went on
        mailing.address(
            [code],
            found.reasons[code],
            is_affected=code in found.downstream,
            is_asked=code in found.upstream and code not in _codes(askers),
        )
    for code in found.copy:
        mailing.copy_in([code], found.reasons[code])
    if incident and is_report:
        # Whoever had our last word gets the next, even if the place was corrected meanwhile.
        ours = history.originals(incident, REPORTS).filter(sender=sender)
        earlier = Recipient.objects.filter(message__in=ours, is_affected=True)
        codes = earlier.values_list("centre__code", flat=True)
        mailing.address(codes, Why.GOT_EARLIER_REPORT, is_affected=True)
        if searches.answers(proposal) and proposal.kind not in SEARCHES:
            mailing.address(_codes(askers), Why.ASKED_US)
    return found


def _was_told(incident: Incident, centre: Centre) -> bool:
    told = history.receipts(history.originals(incident, REPORTS))
    return told.filter(centre=centre, is_affected=True).exists()


def _hops(proposal: Proposal, found: Route) -> list[Mailing]:
    hops = []
    for hop in found.hops:
        relay = Mailing(hop.by)
        for code in hop.to:
            if code not in proposal.mailing.to:
                relay.address([code], found.reasons[code], is_affected=True)
        relay.copy_in(hop.copy, Why.STANDING_COPY)
        if relay.to or not hop.to:
            hops.append(relay)
    return hops


def _audience(proposal: Proposal, audience: Audience) -> tuple[Iterable[str], Why]:
    incident = proposal.incident
    if audience == Audience.EVERYONE:
        centres = proposal.plan.centres.items()
        return [code for code, c in centres if c.kind == CentreKind.CENTRE], Why.EVERY_CENTRE
    if incident is None:
        return [], Why.INVOLVED
    if audience == Audience.WARNED and (warned := history.warned(incident)):
        return _codes([*warned, *incident.holders]), Why.WAS_WARNED
    if audience == Audience.BELOW and history.warned(incident):
        return handing_over.centres_below(proposal) or (), Why.HOLDS_NEXT
    # Also where an all-clear takes back a report that was no warning.
    return _codes(history.involved(incident)), Why.INVOLVED


def _addressees(proposal: Proposal, chosen: list[str]) -> list[str]:
    """The centre concerned: the one answered, the ones chosen, or else the obvious one."""
    incident, sender, answered = proposal.incident, proposal.sender, proposal.in_reply_to
    askers = searches.askers_of(incident, sender) if incident and searches.answers(proposal) else []
    if proposal.kind == Kind.SEARCH_REPLY:
        return _codes([answered.sender] if answered and answered.sender in askers else askers)
    if answered and answered.sender != sender:
        return [answered.sender.code]
    if chosen or incident is None:
        return chosen
    if askers and not answered:
        return _codes(askers)

    to_us = incident.messages.filter(recipients__centre=sender, recipients__role=Recipient.Role.TO)
    if proposal.kind != Kind.NOTE and not answered and (latest := to_us.last()):
        return [latest.sender.code]
    if incident.opened_by != sender and not answered:
        return [incident.opened_by.code]
    ours = answered or incident.messages.filter(sender=sender).first()
    addressed = Recipient.objects.filter(message=ours, role=Recipient.Role.TO)
    return list(addressed.values_list("centre__code", flat=True))


def _codes(centres: Iterable[Centre]) -> list[str]:
    return [centre.code for centre in centres]

"""A partial all-clear hands the alarm down the river. It must never fall between two centres."""

import re
from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from alertplan.centres.models import Centre
from messaging import history
from messaging.models import Incident
from messaging.proposals import Proposal
from rivers import stretches
from rivers.places import Place, position
from rivers.routing import route
from rivers.schema.plan import Plan
from rivers.vocabulary import WARNINGS, Kind

# A stretch that ends at km 642.23 is cleared by an officer who types 642.
KM_SLACK = 1.0


def next_holders(proposal: Proposal, incident: Incident) -> tuple[str, ...]:
    plan = proposal.plan
    below = centres_below(proposal)
    if below is None:
        below = _warned_by_the_sender(proposal, incident)
    else:
        _check_nobody_is_skipped(proposal, below)
    exempt = {*plan.procedure.ending.need_no_all_clear, *cleared_with(proposal)}
    centres = Centre.objects.filter(plan=plan.id, code__in=set(below) - exempt)
    return tuple(centre.code for centre in centres if not _wave_has_passed(incident, centre))


def centres_below(proposal: Proposal) -> tuple[str, ...] | None:
    """By the plan's stretches or chain. None where the plan has neither."""
    plan, holder = proposal.plan, proposal.sender.code
    cleared_to = None if _is_whole(plan, holder, proposal.report) else _to(plan, proposal.report)
    if cleared_with(proposal):
        cleared_to = _to(plan, proposal.report)
    return stretches.next_holders(plan, holder=holder, cleared_to=cleared_to)


def cleared_with(proposal: Proposal) -> set[str]:
    """The centres that share the stretch, agreed, and have none of their own left below it."""
    plan, report, holder = proposal.plan, proposal.report, proposal.sender.code
    named = set(re.findall(r"[\w-]+", report.get("agreed_with", "").casefold()))
    cleared_to = _to(plan, report)
    limit = position(plan, cleared_to) if cleared_to else _end_of(plan, holder)
    return {
        code
        for code in stretches.sharing(plan, holder)
        if code.casefold() in named and _end_of(plan, code) <= (limit or 0) + KM_SLACK
    }


def warned_by(proposal: Proposal, code: str) -> tuple[str, ...]:
    """Whom a warning of that centre about this incident would reach."""
    place = Place.from_report(proposal.about.report if proposal.about else {})
    found = route(proposal.plan, sender=code, kind=Kind.WARNING, place=place)
    return (*found.downstream, *found.relay)


def _warned_by_the_sender(proposal: Proposal, incident: Incident) -> tuple[str, ...]:
    ours = history.originals(incident, WARNINGS).filter(sender=proposal.sender)
    if not ours.exists() and (unwarned := warned_by(proposal, proposal.sender.code)):
        refusal = _(
            "You have not warned %s, who would get the wave next. Send your own warning first, "
            "or record that nothing will cross your border."
        )
        raise ValidationError({"ground": refusal % ", ".join(unwarned)})
    warned = history.receipts(ours).filter(is_affected=True)
    return tuple(warned.values_list("centre__code", flat=True))


def _check_nobody_is_skipped(proposal: Proposal, below: tuple[str, ...]) -> None:
    plan, holder = proposal.plan, proposal.sender.code
    next_in_line = stretches.next_holders(plan, holder=holder, cleared_to=None) or ()
    skipped = set(next_in_line) - set(below) - cleared_with(proposal)
    cleared_to = _to(plan, proposal.report)
    if skipped and cleared_to and (position(plan, cleared_to) or 0) > _end_of(plan, holder):
        refusal = _(
            "This would also clear the stretch of %s. Give the km at which your own ends, "
            "or name the centre that you share it with and have agreed with."
        )
        raise ValidationError({"to_km": refusal % ", ".join(sorted(skipped))})


def _wave_has_passed(incident: Incident, centre: Centre) -> bool:
    """Whether a centre has already ended its part for good, so that a hand-over passes it by."""
    if not history.has_finished(incident, centre):
        return False
    last = history.originals(incident, [Kind.ALL_CLEAR]).filter(sender=centre).last()
    if last is None or (cleared_to := _to(last.plan, last.report)) is None:
        return True
    return (position(last.plan, cleared_to) or 0) >= _end_of(last.plan, centre.code) - KM_SLACK


def _is_whole(plan: Plan, code: str, report: Mapping[str, Any]) -> bool:
    """Whether the cleared km is the end of the centre's own stretch, give or take."""
    cleared_to = _to(plan, report)
    if cleared_to is None:
        return True
    return abs((position(plan, cleared_to) or 0) - _end_of(plan, code)) <= KM_SLACK


def _to(plan: Plan, report: Mapping[str, Any]) -> Place | None:
    km = report.get("to_km")
    if not isinstance(km, int | float):
        return None
    return Place(plan.main_river, float(km), report.get("km_system"))


def _end_of(plan: Plan, code: str) -> float:
    return max((span.end for span in stretches.spans_of(plan, code)), default=0)

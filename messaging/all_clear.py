"""The all-clear: who may give it, who holds the alarm afterwards, and which repeats it stops."""

from datetime import datetime

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from alertplan.centres.models import Centre
from messaging import deadlines, handing_over, history, holdings, journal, searches
from messaging.journal import Event
from messaging.mailings import Mailing
from messaging.models import Basis, Ending, Incident, Message, Recipient
from messaging.proposals import Proposal
from rivers.reasons import Why
from rivers.schema.procedure import Audience
from rivers.vocabulary import REPORTS, WARNINGS, Ground


def check_holder(incident: Incident, sender: Centre) -> None:
    if holdings.of(incident, sender) is None:
        refusal = _("Only a centre that holds the alarm can give the all-clear. Ask %s.")
        raise ValidationError({"kind": refusal % ", ".join(map(str, incident.holders))})


def check(proposal: Proposal, incident: Incident, *, scenario_asks: bool) -> None:
    """Refuse a ground that does not fit the incident, and note who would hold the alarm next."""
    procedure, ground = proposal.plan.procedure, proposal.report["ground"]
    if ground == Ground.SENT_IN_ERROR:
        if not history.originals(incident, REPORTS).filter(sender=proposal.sender).exists():
            refusal = _("You have sent nothing that you could take back. Choose another ground.")
            raise ValidationError({"ground": refusal})
        return
    if incident.is_exercise and not (procedure.exercise.has_all_clear or scenario_asks):
        refusal = _(
            "Under this plan an exercise has no all-clear unless its scenario asks for one. "
            "Say that it does, or close the exercise."
        )
        raise ValidationError({"scenario_has_all_clear": refusal})
    if not history.originals(incident, WARNINGS).exists():
        if not procedure.ending.all_clear_ends_any_report:
            refusal = _("Nobody was warned, so no all-clear is due. Close the incident instead.")
            raise ValidationError({"ground": refusal})
    elif ground == Ground.MOVED_ON:
        proposal.next_holders = handing_over.next_holders(proposal, incident)


def hops(proposal: Proposal, incident: Incident) -> list[Mailing]:
    """A full all-clear that goes only to the centre below is relayed, as the warning was."""
    is_full = proposal.report["ground"] != Ground.MOVED_ON
    if not (is_full and proposal.rule.to == Audience.BELOW and proposal.mailing.to):
        return []
    still_warned = history.receipts(_warnings_of_other_holders(incident, proposal.sender))
    unheard = {centre.code for centre in history.warned(incident)} - {
        proposal.sender.code,
        *proposal.mailing.addressees,
        *still_warned.values_list("centre__code", flat=True),
    }
    relay = Mailing(proposal.mailing.to[0])
    below = handing_over.warned_by(proposal, relay.sender)
    relay.address([code for code in below if code in unheard], Why.WAS_WARNED)
    return [relay] if relay.to else []


def take_effect(message: Message, proposal: Proposal, *, now: datetime) -> None:
    incident, sender = message.incident, message.sender
    ending = Ending(message.report["ground"])
    if agreed_with := message.report.get("agreed_with"):
        journal.record(Event.AGREED, incident, centre=sender, now=now, agreed_with=agreed_with)
    cleared = {sender.code}
    if ending == Ending.MOVED_ON:
        cleared |= handing_over.cleared_with(proposal)
    for holding in holdings.current(incident).filter(centre__code__in=cleared):
        if holding.centre == sender or holding.basis == Basis.HANDED:
            holdings.end(holding, ending, by=message.author_name, now=now)

    if ending != Ending.MOVED_ON:
        _call_off(message, ending, now)
        return
    for centre in Centre.objects.filter(plan=incident.plan_id, code__in=proposal.next_holders):
        holdings.hold(incident, centre, Basis.HANDED, now=now)
    holdings.close_if_unheld(incident, ending, centre=sender, now=now)


def _call_off(message: Message, ending: Ending, now: datetime) -> None:
    incident, sender = message.incident, message.sender
    ours = incident.messages.filter(sender=sender, relay_of=None, pk__lt=message.pk)
    deadlines.call_off(history.receipts(ours), now=now)
    searches.lapse(incident.inquiries.filter(asker=sender), now=now)

    # One centre's mistake says nothing about what the others have reported.
    others_stand = history.standing_warnings(incident) or incident.opened_by != sender
    if ending == Ending.SENT_IN_ERROR and others_stand:
        ending = Ending.DANGER_OVER
    else:
        for holding in holdings.current(incident).exclude(basis=Basis.WARNING):
            holdings.end(holding, Ending.RELEASED, now=now)

    if holdings.close_if_unheld(incident, ending, centre=sender, now=now):
        earlier = Recipient.objects.filter(message__incident=incident, message__lt=message)
        deadlines.call_off(earlier, now=now)
        searches.lapse(incident.inquiries.all(), now=now)


def _warnings_of_other_holders(incident: Incident, sender: Centre) -> list[Message]:
    others = {holding.centre_id for holding in holdings.current(incident)} - {sender.pk}
    return [w for w in history.standing_warnings(incident) if w.sender_id in others]

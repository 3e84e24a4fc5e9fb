"""Ending one's part without an all-clear."""

from datetime import datetime

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _

from alertplan.centres.models import Centre, Person
from messaging import access, deadlines, free_text, history, holdings, relay, searches
from messaging.models import Basis, Ending, Holding, Incident, Message, Recipient
from rivers.plan_store import current_version
from rivers.vocabulary import REPORTS, WARNINGS, Ground, Kind


@transaction.atomic
def close(incident: Incident, *, reason: str = "", by: Person, now: datetime) -> None:
    """Its sender closes what never had a warning; the secretariat closes what was forgotten."""
    centre = _begin(incident, by, now)
    check_closing(incident, by)
    reason = free_text.text(reason, field="reason", required=by.is_secretariat)
    ending = Ending.CLOSED_BY_SECRETARIAT if by.is_secretariat else Ending.CLOSED
    ends_all = by.is_secretariat or _needs_no_all_clear(incident)
    for holding in holdings.current(incident):
        if ends_all or holding.centre == centre:
            holdings.end(holding, ending, by=by, now=now)
    if holdings.close_if_unheld(incident, ending, centre=centre, reason=reason, now=now):
        searches.lapse(incident.inquiries.all(), now=now)
        if ends_all:
            deadlines.call_off(Recipient.objects.filter(message__incident=incident), now=now)
    else:
        searches.lapse(incident.inquiries.filter(asker=centre), now=now)


def check_closing(incident: Incident, by: Person) -> None:
    check_open(incident)
    if by.is_secretariat:
        return
    holding = holdings.of(incident, access.centre_of(by))
    if holding is None:
        refusal = _("Only a centre that holds this incident can close it. Ask %s.")
        raise ValidationError(refusal % ", ".join(map(str, incident.holders)))
    if holding.basis != Basis.REPORT and not _needs_no_all_clear(incident):
        raise ValidationError(_("A warning ends only with an all-clear. Send one."))


@transaction.atomic
def stand_down(incident: Incident, *, reason: str = "", by: Person, now: datetime) -> None:
    """A warned centre records that nothing will cross its border, so it sends no report."""
    centre = _begin(incident, by, now)
    check_standing_down(incident, centre)
    reason = free_text.text(reason, field="reason")
    # It may decide before the alarm is handed to it. The hand-over then passes it by.
    holding = holdings.of(incident, centre) or Holding(
        incident=incident, centre=centre, basis=Basis.HANDED, started_at=now
    )
    holdings.end(holding, Ending.STOOD_DOWN, by=by, reason=reason, now=now)
    holdings.close_if_unheld(incident, Ending.STOOD_DOWN, centre=centre, now=now)


def check_standing_down(incident: Incident, centre: Centre) -> None:
    check_open(incident)
    if not incident.plan.procedure.ending.may_stand_down:
        raise ValidationError(_("Under this plan a centre ends its part with an all-clear."))
    holding = holdings.of(incident, centre)
    if holding and holding.basis == Basis.WARNING:
        raise ValidationError(_("You have sent a warning of your own. End it with an all-clear."))
    warned = history.receipts(history.originals(incident, WARNINGS)).filter(is_affected=True)
    if not warned.filter(centre=centre).exists():
        raise ValidationError(_("%s was not warned, so it has nothing to decide.") % centre)
    if holding is None and history.has_finished(incident, centre):
        raise ValidationError(_("The part of %s has ended already.") % centre)


def undecided(centre: Centre) -> QuerySet[Incident]:
    """Where the centre was warned, and has neither reported onward nor stood down since."""
    if not current_version(centre.plan).plan.procedure.ending.may_stand_down:
        return Incident.objects.none()
    incident = OuterRef("message__incident")
    later = Message.objects.filter(incident=incident, pk__gt=OuterRef("message"))
    reported = later.filter(sender=centre, kind__in=REPORTS)
    called_off = later.filter(sender=OuterRef("message__sender"), kind=Kind.ALL_CLEAR).exclude(
        report__ground=Ground.MOVED_ON
    )
    decided = Holding.objects.filter(
        Q(basis=Basis.WARNING, ended_at=None) | Q(ended_at__gte=OuterRef("message__sent_at")),
        incident=incident,
        centre=centre,
    )
    warned = Recipient.objects.filter(centre=centre, is_affected=True, message__kind__in=WARNINGS)
    waiting = warned.exclude(Exists(reported) | Exists(called_off) | Exists(decided))
    return Incident.objects.filter(closed_at=None, pk__in=waiting.values("message__incident"))


def check_open(incident: Incident) -> None:
    if not incident.is_open:
        raise ValidationError(
            _("This incident is closed already: %s.") % incident.get_ending_display()
        )


def _begin(incident: Incident, by: Person, now: datetime) -> Centre:
    access.incident(by, incident.pk)
    relay.catch_up(incident, now=now)
    return access.centre_of(by)


def _needs_no_all_clear(incident: Incident) -> bool:
    return incident.is_exercise and not incident.plan.procedure.exercise.has_all_clear

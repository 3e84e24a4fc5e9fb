"""The way out: sending or proposing, then release, return or withdrawal.

An act that needs the second factor is checked twice. First without a lock, so that a refusal does
not use up the code. Then under the warning's lock, where the first decision counts.
"""

from dataclasses import replace
from datetime import datetime

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from alertplan.centres import second_factor
from alertplan.centres.models import Person
from alertplan.centres.permissions import require
from civil_protection.public_warning import access, checking, issuing, log, notices, paths
from civil_protection.public_warning.content import Content
from civil_protection.public_warning.drafting import require_revision
from civil_protection.public_warning.log import Event
from civil_protection.public_warning.models import UNFINISHED, Bulletin, State, Station
from civil_protection.public_warning.vocabulary import Audience, Kind
from messaging import free_text
from messaging.intervals import after

REASON_LENGTH = 2000


def send(
    bulletin: Bulletin, *, code: str, revision: int | None = None, by: Person, now: datetime
) -> None:
    """Send it where the station may do so by itself, and otherwise propose it."""
    station = access.station_of(by)
    require(station == bulletin.station, _("Only its own station sends a draft."))
    access.require_sender(by)
    _sendable(bulletin, revision, now)
    second_factor.check(by, code)
    with transaction.atomic():
        bulletin.lock()
        content = _sendable(bulletin, revision, now)
        _record_decision(bulletin, content, by, now)
        if paths.may_send_alone(station, content):
            issuing.issue(bulletin, content, by=by, now=now)
        else:
            bulletin.proposed_by, bulletin.proposed_at = by, now
            _propose(bulletin, content, station, by, now)


def release(
    bulletin: Bulletin,
    *,
    code: str,
    supraregional: bool = False,
    revision: int | None = None,
    by: Person,
    now: datetime,
) -> None:
    """A district that releases more than it may send passes the proposal to its full station."""
    station = access.station_of(by)
    if supraregional and not station.is_central:
        raise ValidationError(
            {"supraregional": _("Only a full station adds supra-regional media.")}
        )
    _releasable(bulletin, revision, by, now)
    second_factor.check(by, code)
    with transaction.atomic():
        bulletin.lock()
        content = _releasable(bulletin, revision, by, now)
        log.record(Event.RELEASED, bulletin, by=by, now=now)
        if not paths.may_send_alone(station, content):
            _propose(bulletin, content, station, by, now)
            return
        if supraregional and bulletin.kind != Kind.ALL_CLEAR:
            content = replace(content, audiences=(*content.audiences, Audience.SUPRAREGIONAL_MEDIA))
            log.record(Event.SUPRAREGIONAL_GRANTED, bulletin, by=by, now=now)
        elif content.asks_for_supraregional:
            log.record(Event.SUPRAREGIONAL_DECLINED, bulletin, by=by, now=now)
        issuing.issue(bulletin, content, by=by, now=now)


@transaction.atomic
def send_back(
    bulletin: Bulletin, *, reason: str, revision: int | None = None, by: Person, now: datetime
) -> None:
    bulletin.lock()
    _require_reviewer(bulletin, by)
    require_revision(bulletin, revision)
    reason = free_text.text(reason, field="reason", limit=REASON_LENGTH, required=True)
    bulletin.return_reason = reason
    issuing.settle(bulletin, State.RETURNED)
    log.record(Event.RETURNED, bulletin, by=by, now=now, reason=reason)
    notices.tell_of_return(bulletin, now=now)


@transaction.atomic
def withdraw(bulletin: Bulletin, *, by: Person, now: datetime) -> None:
    require(access.station_of(by) == bulletin.station, _("Only its own station withdraws it."))
    bulletin.lock()
    if bulletin.state not in UNFINISHED:
        raise _too_late(bulletin)
    if bulletin.state == State.PROPOSED:
        access.require_sender(by)
    issuing.settle(bulletin, State.WITHDRAWN)
    log.record(Event.WITHDRAWN, bulletin, by=by, now=now)


def may_review(bulletin: Bulletin, station: Station) -> bool:
    reviewers = bulletin.lies_with.with_twin if bulletin.lies_with else []
    return bulletin.state == State.PROPOSED and station in reviewers


def overdue(now: datetime) -> QuerySet[Bulletin]:
    return Bulletin.objects.filter(
        Q(remind_at__lte=now) | Q(lapses_at__lte=now), state=State.PROPOSED
    )


@transaction.atomic
def chase(bulletin: Bulletin, *, now: datetime) -> None:
    """Alert the twin, and go on reminding until a real proposal is decided or has expired."""
    bulletin.lock()
    if bulletin.lies_with is None or not overdue(now).filter(pk=bulletin.pk).exists():
        return
    if bulletin.lapses_at and bulletin.lapses_at <= now:
        issuing.settle(bulletin, State.EXPIRED)
        log.record(Event.EXPIRED, bulletin, now=now)
        notices.tell_of_expiry(bulletin, now=now)
        return
    bulletin.remind_at = _next_reminder(now) if bulletin.warning.is_real else None
    bulletin.save()
    if twin := bulletin.lies_with.twin:
        log.record(Event.TWIN_ALERTED, bulletin, now=now, twin=str(twin))
    notices.tell_of_waiting(bulletin, bulletin.lies_with, now=now)


def _sendable(bulletin: Bulletin, revision: int | None, now: datetime) -> Content:
    if not bulletin.is_editable:
        raise _too_late(bulletin)
    require_revision(bulletin, revision)
    return checking.check(bulletin, now=now)


def _releasable(bulletin: Bulletin, revision: int | None, by: Person, now: datetime) -> Content:
    _require_reviewer(bulletin, by)
    require_revision(bulletin, revision)
    if bulletin.lapses_at and bulletin.lapses_at <= now:
        raise ValidationError(_("This proposal has expired, and cannot go out."))
    return checking.check(bulletin, now=now)


def _require_reviewer(bulletin: Bulletin, by: Person) -> None:
    station = access.station_of(by)
    is_own = bulletin.proposed_by_id == by.pk or bulletin.station == station
    require(not is_own, _("Nobody releases or returns their own proposal."))
    access.require_sender(by)
    if bulletin.state != State.PROPOSED:
        raise _too_late(bulletin)
    require(may_review(bulletin, station), _("This proposal lies with another station."))


def _too_late(bulletin: Bulletin) -> ValidationError:
    refusal = _("Nothing was done, since its state is now: %s.")
    return ValidationError(refusal % bulletin.get_state_display(), code="too_late")


def _record_decision(bulletin: Bulletin, content: Content, by: Person, now: datetime) -> None:
    if decision := content.decision:
        bulletin.function = decision.function
        log.record(
            Event.DECIDED,
            bulletin,
            by=by,
            now=now,
            name=decision.name,
            function=decision.function.title,
            level=content.level.numeral,
            manner=decision.manner,
            at=decision.at.isoformat(),
        )


def _propose(
    bulletin: Bulletin, content: Content, station: Station, by: Person, now: datetime
) -> None:
    to = station.submits_to
    assert to is not None, "set-up gives one to every station that needs a release"
    bulletin.state, bulletin.lies_with, bulletin.return_reason = State.PROPOSED, to, ""
    bulletin.remind_at = _next_reminder(now)
    bulletin.lapses_at = content.expires_at if bulletin.draft.expires else None
    bulletin.save()
    bulletin.warning.shared_with.add(*to.with_twin)
    log.record(Event.PROPOSED, bulletin, by=by, now=now, to=str(to), headline=str(bulletin))
    notices.tell_of_proposal(bulletin, content, to, now=now)


def _next_reminder(now: datetime) -> datetime:
    return after(now, hours=settings.TWIN_ALERT_MINUTES / 60)

"""After sending: acknowledgements, telling the decider, and the hand-over to MoWaS."""

from datetime import datetime

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from alertplan.centres.models import Person
from alertplan.centres.permissions import require
from civil_protection.public_warning import access, log, notices
from civil_protection.public_warning.log import Event
from civil_protection.public_warning.models import Bulletin, Issue, Receipt, State
from civil_protection.public_warning.vocabulary import Manner
from messaging import free_text


@transaction.atomic
def acknowledge(receipt: Receipt, *, by: Person | None, now: datetime) -> None:
    """By the holder of the link, by the multiplier's people, or by a station that rang them."""
    bulletin, centre = receipt.issue.bulletin, receipt.multiplier.centre
    if by and by.centre != centre:
        _require_part(bulletin, by)
    waiting = Receipt.objects.filter(pk=receipt.pk, acknowledged_at=None)
    if waiting.update(acknowledged_at=now, chase_at=None):
        log.record(
            Event.ACKNOWLEDGED,
            bulletin,
            by=by,
            centre=None if by else centre,
            now=now,
            multiplier=centre.name,
        )
    receipt.refresh_from_db()


def overdue(now: datetime) -> QuerySet[Issue]:
    late = Receipt.objects.filter(chase_at__lte=now).values("issue")
    found: QuerySet[Issue] = Issue.objects.filter(pk__in=late)
    return found


@transaction.atomic
def chase(issue: Issue, *, now: datetime) -> None:
    """Tell the senders once who is silent. Their desk shows it until it is settled."""
    issue.bulletin.warning.lock()
    if not (silent := list(issue.receipts.filter(chase_at__lte=now))):
        return
    issue.receipts.filter(chase_at__lte=now).update(chase_at=None)
    for receipt in silent:
        log.record(Event.OVERDUE, issue.bulletin, now=now, multiplier=str(receipt.multiplier))
    notices.tell_of_silence(issue, silent, now=now)


@transaction.atomic
def record_decider_told(bulletin: Bulletin, *, manner: str, by: Person, now: datetime) -> None:
    _require_part(bulletin, by)
    bulletin.lock()
    if bulletin.state != State.SENT or bulletin.function is None:
        raise ValidationError(_("This has not been sent on anybody's order."))
    if bulletin.decider_told_at is None:
        bulletin.decider_told_at = now
        bulletin.save()
        log.record(
            Event.DECIDER_TOLD,
            bulletin,
            by=by,
            now=now,
            name=bulletin.draft.decided_by,
            manner=_manner(manner),
        )


def is_fit_for_hand_over(bulletin: Bulletin, now: datetime) -> bool:
    """A sheet must not carry to MoWaS what could not go out here, or no longer holds."""
    latest = bulletin.warning.latest
    if latest and latest.bulletin_id == bulletin.pk:
        return latest.expires_at is None or latest.expires_at > now
    is_lapsed = bulletin.lapses_at is not None and bulletin.lapses_at <= now
    return bulletin.state == State.PROPOSED and not is_lapsed


def require_fit_for_hand_over(bulletin: Bulletin, now: datetime) -> None:
    if not is_fit_for_hand_over(bulletin, now):
        raise ValidationError(_("Only a waiting proposal or the message in force is handed over."))


@transaction.atomic
def record_hand_over(
    bulletin: Bulletin, *, to: str, manner: str, by: Person, now: datetime
) -> None:
    _require_part(bulletin, by)
    access.require_sender(by)
    bulletin.lock()
    require_fit_for_hand_over(bulletin, now)
    to = free_text.line(to, field="to", limit=free_text.TITLE_LENGTH, required=True)
    log.record(Event.HANDED_OVER, bulletin, by=by, now=now, to=to, manner=_manner(manner))


def _require_part(bulletin: Bulletin, by: Person) -> None:
    access.station_of(by)
    require(
        access.bulletins(by).filter(pk=bulletin.pk).exists(),
        _("Your station has no part in this warning."),
    )


def _manner(given: str) -> str:
    if given not in Manner.values:
        raise ValidationError({"manner": _("Choose one of: %s.") % ", ".join(Manner.values)})
    return given

"""Putting a bulletin out: its CAP file, its letters and its log, in the transaction of the act."""

from datetime import datetime
from uuid import uuid4

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _

from alertplan.centres.models import Person
from alertplan.reading.times import write_moment
from civil_protection.public_warning import access, duties, log, notices, paths
from civil_protection.public_warning.cap.alert import Alert
from civil_protection.public_warning.cap.writing import CONTENT_TYPE, write_alert
from civil_protection.public_warning.content import Content, as_alert, blocks_of
from civil_protection.public_warning.log import Event
from civil_protection.public_warning.models import (
    UNFINISHED,
    Bulletin,
    Issue,
    Multiplier,
    Receipt,
    State,
)
from civil_protection.public_warning.vocabulary import Audience, Kind, Level, Mode, Signal
from messaging import wording
from messaging.delivery import outbox
from messaging.delivery.models import Letter, Purpose
from messaging.intervals import after
from messaging.models import Attachment


def issue(bulletin: Bulletin, content: Content, *, by: Person, now: datetime) -> Issue:
    """The caller holds the warning's lock, and has checked who may do this."""
    warning, identifier = bulletin.warning, uuid4()
    # `now` was read before the wait for the lock, and no message is older than its reference.
    sent_at = max(now, warning.latest.sent_at) if warning.latest else now
    alert = as_alert(bulletin, content, identifier=identifier, now=sent_at)
    issued: Issue = Issue.objects.create(
        bulletin=bulletin,
        identifier=identifier,
        cap_sender=alert.sender,
        cap=write_alert(alert),
        blocks=blocks_of(alert),
        level=content.level,
        audiences=list(content.audiences),
        keys=list(content.keys),
        outline=content.outline,
        area_name=content.area_name,
        released_by=access.station_of(by),
        sent_at=sent_at,
        expires_at=content.expires_at,
    )
    settle(bulletin, State.SENT)
    warning.latest = issued
    if bulletin.kind == Kind.ALL_CLEAR or warning.mode == Mode.TEST:
        warning.ended_at = sent_at
    warning.save()
    warning.shared_with.add(*paths.above(bulletin.station))

    multipliers, file = paths.recipients(bulletin, content), _cap_file(issued)
    for multiplier in multipliers:
        _post(issued, alert, file, multiplier, now)
    log.record(Event.SENT, bulletin, by=by, now=now, count=len(multipliers))
    notices.tell_of_sending(issued, count=len(multipliers), now=now)
    _withdraw_the_overtaken(bulletin, now)
    return issued


def settle(bulletin: Bulletin, state: State) -> None:
    """It waits for nobody any more."""
    outbox.withdraw(*notices.topics_of(bulletin))
    bulletin.state, bulletin.remind_at = state, None
    bulletin.save()


def _withdraw_the_overtaken(sent: Bulletin, now: datetime) -> None:
    """An all-clear that was decided before a follow-up must not lift that one unseen."""
    for other in sent.warning.bulletins.filter(state__in=UNFINISHED):
        was_proposed = other.state == State.PROPOSED
        settle(other, State.WITHDRAWN)
        log.record(Event.OVERTAKEN, other, now=now)
        if was_proposed:
            notices.tell_of_overtaking(other, now=now)


def _cap_file(issued: Issue) -> Attachment:
    content = issued.cap.encode()
    return Attachment.objects.create(
        centre=issued.bulletin.station.centre,
        name=f"{issued.identifier}.xml",
        content_type=CONTENT_TYPE,
        size=len(content),
        content=content,
        uploaded_at=issued.sent_at,
    )


def _post(
    issued: Issue, alert: Alert, file: Attachment, multiplier: Multiplier, now: datetime
) -> None:
    bulletin = issued.bulletin
    duty = duties.duty_of(bulletin, issued.level)
    due_at = after(now, hours=duty.minutes / 60) if duty.minutes else None
    is_device = multiplier.audience == Audience.DEVICES
    receipt = Receipt(
        issue=issued,
        multiplier=multiplier,
        signal=duties.signal_of(bulletin, issued.level) if is_device else "",
        due_at=due_at,
        chase_at=due_at,
    )
    with translation.override(multiplier.centre.language):
        letter = _letter(receipt, alert, duty, now)
    outbox.post(letter, channels=outbox.WRITTEN, attachments=[file])
    receipt.letter = letter
    receipt.save()


def _letter(receipt: Receipt, alert: Alert, duty: duties.Duty, now: datetime) -> Letter:
    issued, to = receipt.issue, receipt.multiplier.centre
    bulletin, level = issued.bulletin, Level(issued.level)
    info = next((info for info in alert.infos if info.language == to.language), alert.infos[0])
    link = f"{settings.BASE_URL}{receipt.get_absolute_url()}"
    signal = Signal(receipt.signal) if receipt.signal else None
    siren = ""
    if receipt.multiplier.audience == Audience.DEVICES:
        siren = _("Siren signal. %s") % signal.label if signal else _("Do not sound any siren.")
    refers = _("It refers to the warning of %s.")
    facts = [
        f"{bulletin.get_kind_display().capitalize()}. {level.label}",
        _("From: %s") % info.sender_name,
        _("Area: %s") % issued.area_name,
        _("Sent: %s") % write_moment(issued.sent_at, to.zone),
        _("Valid until: %s") % write_moment(issued.expires_at, to.zone)
        if issued.expires_at
        else "",
        *(
            refers % write_moment(first.sent, to.zone)
            for first in alert.references[:1]
            if first.sent
        ),
    ]
    return Letter(
        purpose=Purpose.PUBLIC_WARNING,
        to=to,
        sender=bulletin.station.centre,
        language=to.language,
        subject=f"{info.headline} - {info.event}",
        text=wording.paragraphs(
            [info.headline, str(duty.words), siren],
            facts,
            *([each.headline, each.description, each.instruction] for each in alert.infos),
            [_("Please acknowledge it here:"), link],
        ),
        summary=wording.lines(info.headline, issued.area_name, siren, link, str(duty.words)),
        payload={
            "identifier": alert.identifier,
            "msg_type": alert.msg_type,
            "status": alert.status,
            "references": [reference.identifier for reference in alert.references],
            "level": level.value,
            "duty": duty.name,
            "signal": {"name": signal.value, **signal.pattern} if signal else None,
            "acknowledge_by": receipt.due_at and receipt.due_at.isoformat(),
            "acknowledge_url": link,
            "cap": issued.cap,
        },
        series=f"public-warning:{bulletin.warning_id}",
        is_urgent=bulletin.warning.is_real,
        is_quiet=not bulletin.warning.is_real or level == Level.LOW,
        is_exercise=not bulletin.warning.is_real,
        posted_at=now,
    )

"""What stations and deciders are told along the way."""

from collections.abc import Callable, Iterable
from datetime import datetime

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _

from alertplan.centres.models import Centre
from alertplan.reading.phones import write_phone
from alertplan.reading.times import write_moment
from civil_protection.public_warning import log
from civil_protection.public_warning.content import Content
from civil_protection.public_warning.models import Bulletin, Issue, Receipt, Station
from messaging import wording
from messaging.delivery import outbox
from messaging.delivery.models import Letter, Purpose

# A headline and the lines under it, worded once the reader's language is active.
Words = Callable[[Centre], list[str]]


def topics_of(bulletin: Bulletin) -> list[str]:
    """Those of the calls for a release, which are dropped once it is decided."""
    stations = bulletin.lies_with.with_twin if bulletin.lies_with else []
    return [_topic(bulletin, station) for station in (*stations, bulletin.station)]


def tell_of_proposal(bulletin: Bulletin, content: Content, to: Station, *, now: datetime) -> None:
    def words(reader: Centre) -> list[str]:
        headline = _("%s asks for a release") % bulletin.station
        return [headline, str(content.level.label), _("Area: %s") % content.area_name]

    _tell([to], "proposal", bulletin, words, now, replaces=True)


def tell_of_waiting(bulletin: Bulletin, lies_with: Station, *, now: datetime) -> None:
    def words(reader: Centre) -> list[str]:
        since = write_moment(bulletin.proposed_at or now, reader.zone)
        return [
            _("A proposal still waits for its release"),
            _("%(station)s proposed it at %(time)s. It has not gone out.")
            % {"station": bulletin.station, "time": since},
            _("It can be released by:"),
            *(_whom_to_ring(station.centre) for station in lies_with.with_twin),
        ]

    _tell([*lies_with.with_twin, bulletin.station], "waiting", bulletin, words, now, replaces=True)


def tell_of_return(bulletin: Bulletin, *, now: datetime) -> None:
    def words(reader: Centre) -> list[str]:
        return [_("Returned, and not sent"), bulletin.return_reason]

    _tell([bulletin.station], "returned", bulletin, words, now)


def tell_of_expiry(bulletin: Bulletin, *, now: datetime) -> None:
    def words(reader: Centre) -> list[str]:
        return [
            _("Expired, and not sent"),
            _("Nobody released it in time. You can propose it again."),
        ]

    _tell([bulletin.station], "expired", bulletin, words, now)


def tell_of_overtaking(bulletin: Bulletin, *, now: datetime) -> None:
    def words(reader: Centre) -> list[str]:
        return [_("Overtaken, and not sent"), _("Another message on this warning went out first.")]

    _tell([bulletin.station], "overtaken", bulletin, words, now)


def tell_of_sending(issue: Issue, *, count: int, now: datetime) -> None:
    """Tell the decider, and the station if it did not send by itself or has to ring them."""
    bulletin = issue.bulletin
    function, name = bulletin.function, bulletin.draft.decided_by
    contact = function.contact if function else None

    def facts(reader: Centre) -> list[str]:
        words = {
            "station": issue.released_by,
            "time": write_moment(now, reader.zone),
            "count": count,
        }
        return [_("Sent"), _("%(station)s sent it at %(time)s. Multipliers: %(count)d.") % words]

    def with_a_plea(reader: Centre) -> list[str]:
        return [*facts(reader), _("Please tell %s now, and record that.") % name]

    if contact:
        letter = _letter(bulletin.station.centre, "decider", bulletin, facts, now)
        letter.save()
        outbox.queue(letter, contact, now=now)
        bulletin.decider_letter = letter
        bulletin.save()
        log.record(log.Event.DECIDER_MAILED, bulletin, now=now, name=name)
    if function and not contact:
        _tell([bulletin.station], "sent", bulletin, with_a_plea, now)
    elif issue.released_by != bulletin.station:
        _tell([bulletin.station], "sent", bulletin, facts, now)


def tell_of_silence(issue: Issue, silent: list[Receipt], *, now: datetime) -> None:
    def words(reader: Centre) -> list[str]:
        to_ring = (_whom_to_ring(receipt.multiplier.centre) for receipt in silent)
        return [_("Not acknowledged"), _("Please ring:"), *to_ring]

    senders = dict.fromkeys([issue.bulletin.station, issue.released_by])
    _tell(senders, "unacknowledged", issue.bulletin, words, now)


def _tell(
    stations: Iterable[Station],
    name: str,
    bulletin: Bulletin,
    words: Words,
    now: datetime,
    *,
    replaces: bool = False,
) -> None:
    for station in stations:
        letter = _letter(station.centre, name, bulletin, words, now)
        letter.topic = _topic(bulletin, station) if replaces else ""
        outbox.post(letter, channels=outbox.WRITTEN)


def _letter(to: Centre, name: str, bulletin: Bulletin, words: Words, now: datetime) -> Letter:
    warning = bulletin.warning
    with translation.override(to.language):
        headline, *lines = words(to)
        mark = "" if warning.is_real else warning.get_mode_display().upper()
        what = wording.lines(f"{bulletin.get_kind_display().capitalize()}: {bulletin}")
    return Letter(
        purpose=Purpose.NOTICE,
        to=to,
        language=to.language,
        subject=" - ".join(filter(None, ["alertplan", mark, headline, what])),
        text=wording.paragraphs(
            [mark, headline, what], lines, f"{settings.BASE_URL}{bulletin.get_absolute_url()}"
        ),
        summary=wording.lines(mark, headline, what),
        payload={"notice": name, "bulletin": bulletin.pk},
        is_urgent=warning.is_real,
        is_quiet=not warning.is_real,
        is_exercise=not warning.is_real,
        posted_at=now,
    )


def _topic(bulletin: Bulletin, station: Station) -> str:
    return f"proposal:{bulletin.pk}:{station.pk}"


def _whom_to_ring(centre: Centre) -> str:
    number = centre.number_to_ring
    return f"- {centre.name}: {write_phone(number) if number else _('no number is stored')}"

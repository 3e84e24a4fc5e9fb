"""Messages, deliveries and journal entries in the reader's words."""

from django import template
from django.utils import timezone

from forms_templates import filling
from messaging import diary, journal, wording
from messaging.delivery.models import Delivery, State
from messaging.journal import Event
from messaging.models import JournalEntry, Message
from messaging.pages import acts
from rivers.places import Place, describe
from rivers.vocabulary import REPORTS, WARNINGS, Kind

register = template.Library()
register.filter("in_words", journal.describe)
register.filter(acts.answer_url)
register.filter(acts.pass_up_url)
register.filter(acts.reply_url)
register.filter(diary.may_correct)

_ENTRY_WEIGHTS: dict[str, str] = {
    **dict.fromkeys([Event.FAILED, Event.PDF_FAILED, Event.NEVER_CONFIRMED], "failure"),
    **dict.fromkeys([Event.DISPATCHED, Event.DELIVERED, Event.SIMULATED], "routine"),
    **dict.fromkeys([Event.SENT, Event.RELAYED, Event.CLOSED], "turn"),
    **dict.fromkeys([*diary.TOPICS, Event.CORRECTION], "own"),
}


@register.filter
def kind_name(message: Message) -> str:
    return wording.kind_name(message.plan, message.kind)


@register.filter
def kind_tone(message: Message) -> str:
    if message.kind in WARNINGS:
        return "warn"
    return "ok" if message.kind in (Kind.ALL_CLEAR, Kind.SEARCH_END) else "info"


@register.filter
def is_report(message: Message) -> bool:
    return message.kind in REPORTS


@register.filter
def essentials(message: Message) -> list[tuple[str, str]]:
    """The message's own news, then where, what, how much and when."""
    about = message.about.report if message.about else None
    zone = timezone.get_current_timezone()
    return filling.essentials(
        message.plan_version, message.kind, message.report, about=about, zone=zone
    )


@register.filter
def own_news(message: Message) -> list[tuple[str, str]]:
    """The essentials without what a note or an all-clear repeats of the incident."""
    zone = timezone.get_current_timezone()
    return filling.essentials(message.plan_version, message.kind, message.report, zone=zone)


@register.filter
def where(report: Message) -> str:
    return describe(report.plan, Place.from_report(report.report))


@register.filter
def delivery_tone(delivery: Delivery) -> str:
    if delivery.state == State.QUEUED and delivery.problem:
        return "warn"
    tones: dict[str, str] = {State.FAILED: "danger", State.DELIVERED: "ok", State.SENT: "info"}
    return tones.get(delivery.state, "")


@register.filter
def entry_weight(entry: JournalEntry) -> str:
    return _ENTRY_WEIGHTS.get(entry.event, "")

"""Recognising a message that is here already, by whichever way it came.

A mistake one way costs a second alarm, and the other way a lost one. So only the same content at
about the same time is a twin. What merely looks alike is put to a person.
"""

from datetime import datetime, timedelta

from django.core.exceptions import ValidationError
from django.db.models import QuerySet

from forms_templates.cleaning import clean_report
from messaging.fallback.models import Paper
from messaging.models import Message
from rivers.vocabulary import REPORTS

SAME_MINUTE = timedelta(minutes=1)
NEAR = timedelta(hours=1)
NEAR_WITH_OBSERVATION = timedelta(days=1)  # a stated time of observation tells spills apart


def twin_of(paper: Paper, sent_at: datetime) -> Message | None:
    within = NEAR_WITH_OBSERVATION if paper.report.get("observed_at") else NEAR
    for message in _around(paper, sent_at, within):
        # After a later word, saying the same again is news: a correction may be taken back.
        later = message.incident.messages.filter(
            sender=paper.centre, relay_of=None, sent_at__gt=message.sent_at
        )
        is_current = abs(message.sent_at - sent_at) < SAME_MINUTE or not later.exists()
        if is_current and _says_the_same(paper, message):
            return message
    return None


def lookalikes(paper: Paper, sent_at: datetime) -> list[Message]:
    """Such as the same fax, typed in with other words."""
    return list(_around(paper, sent_at, NEAR))


def _around(paper: Paper, sent_at: datetime, within: timedelta) -> QuerySet[Message]:
    found: QuerySet[Message] = Message.objects.filter(
        sender=paper.centre,
        relay_of=None,
        kind=paper.kind,
        incident__is_exercise=paper.is_exercise,
        sent_at__range=(sent_at - within, sent_at + within),
    ).order_by("-id")
    return found.filter(incident=paper.incident) if paper.incident else found


def _says_the_same(paper: Paper, message: Message) -> bool:
    """Whether the paper, had it come in the message's place, would have given its report."""
    before = message.about.report if message.about else None
    try:
        report = clean_report(
            message.plan_version,
            message.kind,
            paper.report,
            sender=paper.centre.code,
            zone=paper.centre.zone,
            now=message.sent_at,
            base=before if message.kind in REPORTS else None,
            about=before,
        )
    except ValidationError:
        return False
    return bool(report == message.report)

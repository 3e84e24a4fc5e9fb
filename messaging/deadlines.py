"""Repeating a message until a person confirms. The deadline is a column, never a timer."""

from datetime import datetime

from django.db import transaction
from django.db.models import QuerySet

from messaging import journal, notices
from messaging.delivery import documents, outbox
from messaging.intervals import after
from messaging.journal import Event
from messaging.letters import Post, repeat_topic
from messaging.models import AWAITED, Message, Recipient


def due(now: datetime) -> QuerySet[Message]:
    late = Recipient.objects.filter(repeat_at__lte=now)
    found: QuerySet[Message] = Message.objects.filter(pk__in=late.values("message"))
    return found


@transaction.atomic
def repeat_to_the_silent(message: Message, *, now: datetime) -> None:
    message.incident.lock()
    # Read under the lock: a confirmation or another worker may have been first.
    post = Post(message)
    silent = [r for r in post.recipients if r.repeat_at and r.repeat_at <= now]
    if not silent:
        return
    for recipient in silent:
        repeat(post, recipient, now=now)
    overdue = [recipient for recipient in post.recipients if recipient.is_overdue(now)] or silent
    for sender in message.senders:
        notices.tell_of_overdue(message, overdue, to=sender, now=now)
        journal.record(
            Event.SENDER_TOLD,
            message.incident,
            centre=sender,
            message=message,
            now=now,
            overdue=[recipient.centre.code for recipient in overdue],
        )


def repeat(post: Post, recipient: Recipient, *, now: datetime) -> None:
    procedure = post.plan.procedure
    limit = procedure.exercise.max_repeats if post.incident.is_exercise else None
    recipient.repeats += 1
    recipient.last_sent_at = now
    goes_on = recipient.is_awaited and (limit is None or recipient.repeats < limit)
    # From now, not from the missed deadline: a long outage ends in one repeat.
    recipient.repeat_at = after(now, hours=procedure.confirmation.within_hours) if goes_on else None
    recipient.save()
    documents.try_again(post.message.document)
    post.send_to(recipient, now=now, is_repeat=True)
    journal.record(
        Event.REPEATED,
        post.incident,
        centre=recipient.centre,
        message=post.message,
        now=now,
        number=recipient.repeats,
    )


def stop(recipient: Recipient) -> None:
    """Save a recipient that is no longer awaited, and take back the repeats still queued."""
    recipient.repeat_at = None
    recipient.save()
    message = recipient.message
    topics = [repeat_topic(recipient)]
    if not message.recipients.filter(AWAITED).exists():
        topics += [notices.overdue_topic(message, sender) for sender in message.senders]
    outbox.withdraw(*topics)


def call_off(recipients: QuerySet[Recipient], *, now: datetime) -> None:
    """Stop waiting for these. The journal keeps who never confirmed."""
    for recipient in recipients.filter(AWAITED):
        recipient.excused_at = now
        stop(recipient)
        message = recipient.message
        journal.record(
            Event.NEVER_CONFIRMED,
            message.incident,
            centre=recipient.centre,
            message=message,
            now=now,
        )

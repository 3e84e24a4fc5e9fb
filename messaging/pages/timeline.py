"""An incident's timeline: its messages in threads, between the turns that the journal records."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime

from messaging import diary
from messaging.journal import Event
from messaging.models import Basis, JournalEntry, Message
from messaging.pages.receipts import Receipt

# The rest of the journal is about single messages, and shows with them.
TURNS = (
    Event.HOLDS,
    Event.PART_ENDED,
    Event.TRANSFER_OFFERED,
    Event.TRANSFER_ACCEPTED,
    Event.TRANSFER_DECLINED,
    Event.TRANSFER_WITHDRAWN,
    Event.CLOSED,
    Event.PDF_FAILED,
    Event.REPLY_FILED,
    Event.CORRECTION,
    *diary.TOPICS,
)


@dataclass
class Thread:
    """A message, and in the order sent all that relays or answers it."""

    message: Message
    receipts: list[Receipt]
    later: list["Thread"] = field(default_factory=list)


@dataclass(frozen=True)
class Moment:
    at: datetime
    thread: Thread | None = None
    entry: JournalEntry | None = None


def timeline(
    messages: Iterable[Message], receipts: Iterable[Receipt], entries: Iterable[JournalEntry]
) -> list[Moment]:
    """The latest first. A message whose parent the reader may not see starts its own thread."""
    by_message = defaultdict(list)
    for receipt in receipts:
        by_message[receipt.recipient.message_id].append(receipt)

    moments = []
    roots: dict[int | None, Thread] = {}
    for message in messages:
        thread = Thread(message, by_message[message.pk])
        root = roots.get(message.relay_of_id) or roots.get(message.in_reply_to_id)
        if root:
            root.later.append(thread)
        else:
            moments.append(Moment(message.sent_at, thread=thread))
        roots[message.pk] = root or thread
    moments += [Moment(entry.happened_at, entry=entry) for entry in entries if _is_news(entry)]
    return sorted(moments, key=lambda moment: moment.at)[::-1]


def _is_news(entry: JournalEntry) -> bool:
    """That a centre holds what it has just reported goes without saying."""
    return entry.event != Event.HOLDS or entry.details["basis"] == Basis.HANDED

"""What a person's centre has to do now.

Every open overview asks this every few seconds. Most answers are empty, and building a query that
fetches a whole card takes far longer than running it. So a plain question comes first.
"""

from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db.models import Q, QuerySet

from alertplan.centres.models import Centre, CentreKind, Person
from messaging import access, ending
from messaging.access import is_among
from messaging.delivery.models import Delivery, Purpose
from messaging.inbound.models import WAITING
from messaging.measurements import alerts
from messaging.measurements.models import Episode
from messaging.models import AWAITED, OWED, Incident, Inquiry, Message, Recipient, Transfer
from messaging.pages.receipts import CARRIES_THE_MESSAGE, FAILING, Receipt, receipts_of
from rivers.vocabulary import WARNINGS

# Nothing ever settles a failure where no confirmation is due, so it leaves the list with age.
FAILURE_SHOWN_FOR = timedelta(days=2)


@dataclass(frozen=True)
class Duties:
    to_confirm: list[Recipient]
    to_acknowledge: list[Episode]
    to_ring: list[Receipt]
    not_passed_on: list[Delivery]
    to_answer: list[Inquiry]
    to_decide: list[Transfer]
    to_continue: list[Incident]
    to_review: int  # replies, which make one duty however many they are

    def __len__(self) -> int:
        lists = (duties for duties in vars(self).values() if isinstance(duties, list))
        return sum(map(len, lists)) + bool(self.to_review)


def duties_of(person: Person, *, now: datetime, incident: Incident | None = None) -> Duties:
    centre = access.centre_of(person)
    readable = access.messages(person)
    offers = Transfer.objects.filter(to=centre, state=Transfer.State.OFFERED)
    undecided = ending.undecided(centre).order_by("is_exercise", "id")
    if incident:
        undecided = undecided.filter(pk=incident.pk)
        readable = readable.filter(incident=incident)
        offers = offers.filter(holding__incident=incident)
    unconfirmed = Recipient.objects.filter(AWAITED, is_among(readable, "message"), centre=centre)
    to_confirm = sorted(_with_message(unconfirmed), key=_urgency)
    unread = {recipient.message.incident_id for recipient in to_confirm}
    return Duties(
        to_confirm=to_confirm,
        to_acknowledge=[] if incident else list(alerts.waiting_for(person)),
        to_ring=_to_ring(centre, readable, now),
        not_passed_on=_not_passed_on(centre, readable, now),
        to_answer=_to_answer(centre, readable),
        to_decide=list(offers.select_related("holding__incident", "holding__centre")),
        # One card at a time: the warning is read first.
        to_continue=[each for each in undecided if each.pk not in unread],
        to_review=0 if incident else access.arrivals(person).filter(WAITING).count(),
    )


def is_left_to_decide(recipient: Recipient) -> bool:
    """Whether confirming has left the centre with the question of warning onward."""
    undecided = ending.undecided(recipient.centre).filter(pk=recipient.message.incident_id)
    return recipient.confirmed_at is not None and undecided.exists()


def failing_lately(now: datetime) -> QuerySet[Delivery]:
    return Delivery.objects.filter(FAILING, failing_since__gt=now - FAILURE_SHOWN_FOR)


def _to_ring(centre: Centre, readable: QuerySet[Message], now: datetime) -> list[Receipt]:
    """A sender watches over its own messages, and the secretariat over all."""
    if centre.kind != CentreKind.SECRETARIAT:
        readable = readable.filter(Q(sender=centre) | Q(relay_of__sender=centre))
    failing = failing_lately(now).filter(letter__purpose__in=CARRIES_THE_MESSAGE)
    # Two questions, since each has its index and their OR has none.
    few = {
        *Recipient.objects.filter(AWAITED).order_by().values_list("pk", flat=True),
        *failing.order_by().values_list("letter__recipient", flat=True),
    }
    ours = Recipient.objects.filter(is_among(readable, "message"), pk__in=few)
    if not (doubtful := list(ours.exclude(centre=centre).values_list("pk", flat=True))):
        return []
    receipts = receipts_of(_with_message(Recipient.objects.filter(pk__in=doubtful)), now=now)
    return sorted((r for r in receipts if r.needs_a_call), key=lambda r: _urgency(r.recipient))


def _not_passed_on(centre: Centre, readable: QuerySet[Message], now: datetime) -> list[Delivery]:
    """One failure for each copy that has no other way left to its service."""
    copies = failing_lately(now).filter(letter__purpose=Purpose.PASSED_ON, letter__sender=centre)
    if not copies.exists():
        return []
    failing = copies.filter(is_among(readable, "letter__message"))
    hopeful = Delivery.objects.filter(letter__in=failing.values("letter")).exclude(FAILING)
    lost = (
        failing.exclude(letter__in=hopeful.values("letter"))
        .select_related("letter__to", "letter__incident")
        .prefetch_related("letter__to__contacts")
    )
    return list({delivery.letter_id: delivery for delivery in lost}.values())


def _to_answer(centre: Centre, readable: QuerySet[Message]) -> list[Inquiry]:
    owed = Inquiry.objects.filter(OWED, asked=centre)
    if not owed.exists():
        return []
    return list(
        owed.filter(is_among(readable, "question"))
        .select_related("incident", "asker", "question")
        .prefetch_related("question__plan_version")
    )


def _with_message(recipients: QuerySet[Recipient]) -> QuerySet[Recipient]:
    return recipients.select_related(
        "message__incident", "message__sender", "message__relay_of__sender", "message__about"
    ).prefetch_related("message__plan_version")


def _urgency(recipient: Recipient) -> tuple[bool, bool, int]:
    """Real before exercise, warnings before the rest, then the oldest."""
    message = recipient.message
    return message.incident.is_exercise, message.kind not in WARNINGS, recipient.pk

"""How far a message has got with each recipient."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from django.db import models
from django.db.models import F, QuerySet
from django.utils.translation import gettext_lazy as _

from messaging.delivery.models import Delivery, Purpose, State
from messaging.delivery.problems import Problem
from messaging.models import Confirmation, Message, Recipient
from rivers.vocabulary import REPORTS, Kind, Outcome

CARRIES_THE_MESSAGE = (Purpose.MESSAGE, Purpose.REPEAT)
GOT_THROUGH = (State.SENT, State.DELIVERED, State.SIMULATED)
FAILING = models.Q(state__in=[State.FAILED, State.QUEUED]) & ~models.Q(problem="")


class Standing(models.TextChoices):
    """The most pressing first."""

    NOT_UNDERSTOOD = "not_understood", _("not understood")
    NOT_REACHED = "not_reached", _("not reached")
    OVERDUE = "overdue", _("overdue")
    WAITING = "waiting", _("waiting")
    CONFIRMED = "confirmed", _("confirmed")
    NEVER_CONFIRMED = "never_confirmed", _("never confirmed")
    INFORMED = "informed", _("need not confirm")


ALARMING = (Standing.NOT_UNDERSTOOD, Standing.NOT_REACHED, Standing.OVERDUE)
_TONES = dict.fromkeys(ALARMING, "danger") | {Standing.WAITING: "warn", Standing.CONFIRMED: "ok"}


@dataclass
class Receipt:
    recipient: Recipient
    deliveries: list[Delivery]  # the latest to each address
    was_reached: bool
    now: datetime

    @cached_property
    def confirmations(self) -> list[Confirmation]:
        return list(self.recipient.confirmations.all())

    @property
    def last_word(self) -> Confirmation | None:
        return self.confirmations[-1] if self.confirmations else None

    @cached_property
    def failures(self) -> list[Delivery]:
        """A channel that was never set up is no news while another carries the message."""
        failing = [d for d in self.deliveries if d.problem and d.state != State.WITHDRAWN]
        if self.was_reached or len(failing) < len(self.deliveries):
            return [d for d in failing if d.problem != Problem.NOT_SET_UP]
        return failing

    @cached_property
    def standing(self) -> Standing:
        recipient = self.recipient
        if recipient.confirmed_at:
            return Standing.CONFIRMED
        if recipient.excused_at:
            return Standing.NEVER_CONFIRMED
        if self.last_word and self.last_word.outcome == Outcome.NOT_UNDERSTOOD:
            return Standing.NOT_UNDERSTOOD
        if self.failures and not self.was_reached:
            return Standing.NOT_REACHED
        if recipient.is_overdue(self.now):
            return Standing.OVERDUE
        return Standing.WAITING if recipient.is_awaited else Standing.INFORMED

    @property
    def tone(self) -> str:
        return _TONES.get(self.standing, "")

    @property
    def needs_a_call(self) -> bool:
        return self.standing in ALARMING or (self.recipient.is_awaited and bool(self.failures))


def receipts_of(recipients: QuerySet[Recipient], *, now: datetime) -> list[Receipt]:
    """With the same few queries however many there are."""
    whole = recipients.select_related("centre")
    loaded = list(whole.prefetch_related("confirmations", "centre__contacts"))
    latest: dict[int, dict[tuple[str, str], Delivery]] = defaultdict(dict)
    reached = set()
    deliveries = Delivery.objects.filter(
        letter__recipient__in=loaded, letter__purpose__in=CARRIES_THE_MESSAGE
    ).annotate(recipient_id=F("letter__recipient"))
    for delivery in deliveries:
        known, address = latest[delivery.recipient_id], (delivery.channel, delivery.address)
        if delivery.state != State.WITHDRAWN or address not in known:
            known[address] = delivery
        if delivery.state in GOT_THROUGH:
            reached.add(delivery.recipient_id)
    return [Receipt(r, list(latest[r.pk].values()), r.pk in reached, now) for r in loaded]


def strip_marks(messages: Iterable[Message], receipts: Iterable[Receipt]) -> dict[str, str]:
    """Each centre's mark on the river strip. What is still owed hides what went well."""
    alerts = {m.pk: m for m in messages if m.kind in REPORTS or m.kind == Kind.ALL_CLEAR}
    marks: dict[str, set[str]] = defaultdict(set)
    for message in alerts.values():
        marks[message.original.sender.code].add("sender")
    for receipt in receipts:
        if receipt.recipient.message_id in alerts:
            marks[receipt.recipient.centre.code].add(_mark(receipt))
    order = ("overdue", "waiting", "sender", "confirmed", "informed")
    return {
        code: mark
        for code, earned in marks.items()
        if (mark := next((mark for mark in order if mark in earned), None))
    }


def _mark(receipt: Receipt) -> str:
    if receipt.recipient.is_awaited:
        return "overdue" if receipt.recipient.is_overdue(receipt.now) else "waiting"
    return receipt.standing.value

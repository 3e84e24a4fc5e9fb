"""Acting out the recent past through the real actions, with nothing leaving the machine."""

from datetime import datetime
from typing import Any

from alertplan.centres.models import Centre, Person
from demo import accounts
from messaging import confirmations, deadlines, relay
from messaging.delivery import results
from messaging.delivery.models import Delivery, State
from messaging.intervals import after
from messaging.models import Holding, Inquiry, Message, Recipient, Via
from messaging.sending import send
from messaging.submissions import Submission


class Stage:
    """A clock that a step sets, and the acts of the centres, each named as "rhine/R5"."""

    def __init__(self, present: datetime) -> None:
        self.present = self.now = present

    def go_back(self, *, hours: float) -> None:
        """Counted from the present, and as much faster as the demo's deadlines are."""
        self.now = after(self.present, hours=-hours)

    def wait(self, *, minutes: float) -> None:
        self.now = min(after(self.now, hours=minutes / 60), self.present)

    def centre(self, name: str) -> Centre:
        plan, _, code = name.partition("/")
        return Centre.objects.get(plan=plan, code=code)

    def officer(self, name: str) -> Person:
        return accounts.account_at(self.centre(name))

    def send(
        self,
        sender: str,
        kind: str,
        about: Message | None = None,
        *,
        title: str = "",
        exercise: bool | None = None,
        **report: Any,
    ) -> Message:
        submission = Submission(
            kind=kind,
            title=title,
            exercise=exercise,
            incident=about.incident_id if about else None,
            report=report,
        )
        message = send(submission, by=self.officer(sender), now=self.now)
        self.settle()
        return message

    def confirm(self, message: Message, *, silent: tuple[str, ...] = ()) -> None:
        """All who must confirm the message or its relays do so, a few minutes apart."""
        copies = [message, *message.relayed_as.all()]
        for recipient in Recipient.objects.filter(message__in=copies).select_related("centre"):
            if recipient.is_awaited and recipient.centre.code not in silent:
                self.wait(minutes=3)
                officer = accounts.account_at(recipient.centre)
                confirmations.confirm(recipient.message, via=Via.PAGE, by=officer, now=self.now)
                self.settle()

    def repeat(self, message: Message) -> None:
        deadlines.repeat_to_the_silent(message, now=self.now)
        self.settle()

    def settle(self) -> None:
        """Do the workers' part, but only show each letter."""
        for incident in relay.waiting():
            relay.catch_up(incident, now=self.now)
        for delivery in Delivery.objects.filter(state=State.QUEUED):
            results.record_simulated(delivery, now=self.now)

    def stop_the_clocks(self) -> None:
        """Nobody sits at the sample centres, so their repeats and reminders would never end."""
        Recipient.objects.update(repeat_at=None)
        Inquiry.objects.update(remind_at=None)
        Holding.objects.update(remind_at=None)

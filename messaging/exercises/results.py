"""What an exercise showed, read from its messages."""

import statistics
from dataclasses import dataclass
from datetime import datetime

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from messaging.delivery.models import Delivery, State
from messaging.models import Confirmation, Incident, Message, Recipient
from rivers.vocabulary import Outcome


@dataclass(frozen=True)
class Receipt:
    """One centre that had to confirm one message."""

    recipient: Recipient
    confirmation: Confirmation | None
    now: datetime

    @property
    def minutes(self) -> int | None:
        if self.confirmation is None:
            return None
        wait = self.confirmation.confirmed_at - self.recipient.message.sent_at
        return round(wait.total_seconds() / 60)

    @property
    def tone(self) -> str:
        confirm_by = self.recipient.confirm_by
        assert confirm_by
        if self.confirmation:
            return "ok" if self.confirmation.confirmed_at <= confirm_by else "warn"
        return "danger" if (self.recipient.excused_at or self.now) >= confirm_by else "info"

    @property
    def verdict(self) -> str:
        in_time = _("no longer needed") if self.recipient.excused_at else _("awaited")
        verdicts = {"ok": _("in time"), "warn": _("late"), "danger": _("not confirmed")}
        return verdicts.get(self.tone, in_time)

    def __str__(self) -> str:
        line = f"{self.recipient.centre}: {self.verdict}"
        if not self.confirmation:
            return line
        how = [_("%d min") % (self.minutes or 0), self.confirmation.get_via_display()]
        return ", ".join(filter(None, [line, *how, self.confirmation.person_name]))


@dataclass(frozen=True)
class Results:
    rounds: list[tuple[Message, list[Receipt]]]
    failures: list[Delivery]  # one for each contact

    @property
    def receipts(self) -> list[Receipt]:
        return [receipt for _message, receipts in self.rounds for receipt in receipts]

    @property
    def summary(self) -> list[str]:
        counted = [receipt.tone for receipt in self.receipts]
        counts = {tone: counted.count(tone) for tone in ("ok", "warn", "danger")}
        lines = [_("In time: %(ok)d. Late: %(warn)d. Not confirmed: %(danger)d.") % counts]
        if awaited := sum(
            receipt.recipient.is_awaited for receipt in self.receipts if receipt.tone == "info"
        ):
            lines.append(_("Still within the deadline: %d.") % awaited)
        if waits := [r.minutes for r in self.receipts if r.minutes is not None]:
            times = {"median": statistics.median(waits), "worst": max(waits)}
            lines.append(_("Minutes to confirm: %(median)g (median), %(worst)d (longest).") % times)
        return [*lines, _("Contacts that failed: %d.") % len(self.failures)]

    def as_paragraphs(self) -> list[list[str]]:
        rounds = [
            [f"{capfirst(message.get_kind_display())}, {message.sender}", *(f"- {r}" for r in rs)]
            for message, rs in self.rounds
            if rs
        ]
        return [self.summary, *rounds, [f"! {_describe(failure)}" for failure in self.failures]]


def _describe(failure: Delivery) -> str:
    return f"{failure.letter.to}, {failure.shown_contact}: {failure.why}"


def results_of(incident: Incident, now: datetime) -> Results:
    messages = incident.messages.select_related("sender").prefetch_related(
        "recipients__centre", "recipients__confirmations"
    )
    rounds = [
        (message, [_receipt(r, now) for r in message.recipients.all() if r.must_confirm])
        for message in messages
    ]
    troubled = Delivery.objects.filter(letter__incident=incident).exclude(problem="")
    failed = troubled.filter(state__in=[State.FAILED, State.QUEUED, State.WITHDRAWN])
    by_contact = {(d.letter.to_id, d.contact_id): d for d in failed.select_related("letter__to")}
    return Results(rounds, list(by_contact.values()))


def _receipt(recipient: Recipient, now: datetime) -> Receipt:
    understood = (c for c in recipient.confirmations.all() if c.outcome == Outcome.UNDERSTOOD)
    return Receipt(recipient, next(understood, None), now)

"""What a multiplier owes for a bulletin, and which signal a siren gives."""

from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from civil_protection.public_warning.models import Bulletin
from civil_protection.public_warning.vocabulary import Kind, Level, Mode, Signal


class Duty(NamedTuple):
    name: str
    words: StrOrPromise
    minutes: int | None  # after which its acknowledgement is overdue


BY_LEVEL: dict[int, Duty] = {
    Level.HIGH: Duty("at_once", _("Pass it on at once, with its wording unchanged."), 2),
    Level.MEDIUM: Duty(
        "within_10_minutes", _("Pass it on within 10 minutes, with editorial changes only."), 10
    ),
    Level.LOW: Duty(
        "optional", _("You may pass it on: promptly, and with editorial changes only."), None
    ),
}
ALL_CLEAR = Duty(
    "all_clear", _("Pass it on as soon as you can, and say which warning it ends."), 10
)
NOT_REAL = Duty("do_not_publish", _("This is not real. Acknowledge it, and do not publish it."), 10)


def duty_of(bulletin: Bulletin, level: int) -> Duty:
    if not bulletin.warning.is_real:
        return NOT_REAL
    return ALL_CLEAR if bulletin.kind == Kind.ALL_CLEAR else BY_LEVEL[level]


def signal_of(bulletin: Bulletin, level: int) -> str:
    """Empty where devices stay silent."""
    if bulletin.warning.mode == Mode.TEST:
        return Signal.TEST
    if bulletin.warning.mode == Mode.EXERCISE or level == Level.LOW:
        return ""
    return Signal.ALL_CLEAR if bulletin.kind == Kind.ALL_CLEAR else Signal.WARNING

from collections.abc import Callable
from dataclasses import dataclass

from alertplan.centres.models import Centre
from messaging.delivery.models import Letter
from messaging.inbound.models import Category


@dataclass(frozen=True)
class Verdict:
    """What a mail is, and what follows from it. Reaching one changes nothing."""

    category: Category
    answers: Letter | None = None
    doubt: str = ""  # a `Doubt` puts it on the review list
    own_words: str = ""
    # Runs once, in the transaction that keeps the mail. It may raise ValidationError.
    act: Callable[[], None] | None = None
    reviewer: Centre | None = None  # where that does not follow from what it answers
    detail: str = ""  # of the doubt
    tells_itself: bool = False  # `act` alerts those concerned, so they need no other notice

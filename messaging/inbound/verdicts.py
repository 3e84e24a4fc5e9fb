from collections.abc import Callable
from dataclasses import dataclass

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

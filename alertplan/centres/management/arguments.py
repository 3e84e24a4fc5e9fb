"""What the commands that set up centres have in common."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.core.exceptions import ValidationError
from django.core.management import CommandError

from alertplan.centres.models import Centre


def centre_named(name: str) -> Centre:
    """The centre written as "rhine/R5", in any letter case."""
    known = {f"{centre.plan}/{centre.code}": centre for centre in Centre.objects.all()}
    if not known:
        raise CommandError("There are no centres yet. Load a plan first, with load_plan.")
    for spelling, centre in known.items():
        if spelling.casefold() == name.casefold():
            return centre
    raise CommandError(f"There is no centre {name}. There are: {', '.join(known)}.")


@contextmanager
def refusals_as_errors() -> Iterator[None]:
    try:
        yield
    except ValidationError as refusal:
        if not hasattr(refusal, "error_dict"):
            raise CommandError(" ".join(refusal.messages)) from None
        causes = (f"{field}: {' '.join(texts)}" for field, texts in refusal.message_dict.items())
        raise CommandError(" ".join(causes)) from None

"""centres.yaml: who takes part in a plan."""

import re
from typing import Annotated
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, Field

from alertplan.centres.models import CentreKind
from rivers.schema.base import Strict


def shaped(pattern: str, in_words: str) -> AfterValidator:
    """A pattern whose refusal a secretariat can read."""

    def check(text: str) -> str:
        if not re.fullmatch(pattern, text):
            raise ValueError(f"must be {in_words}")
        return text

    return AfterValidator(check)


def _known_zone(name: str) -> str:
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise ValueError(f"{name} is not a time zone such as Europe/Berlin") from None
    return name


Code = Annotated[
    str, shaped(r"[A-Za-z0-9][A-Za-z0-9-]{0,31}", "a code of up to 32 letters, digits and hyphens")
]
Language = Annotated[str, shaped(r"[a-z]{2,3}(-[a-z]{2,4})?", "a language code such as de")]
TimeZone = Annotated[str, AfterValidator(_known_zone)]


class PlanCentre(Strict):
    name: str = Field(min_length=1, max_length=200)
    city: str = Field("", max_length=100)
    kind: CentreKind = CentreKind.CENTRE
    # Where the file leaves these two out, they are the plan's first language and its zone.
    language: Language
    time_zone: TimeZone
    # The alert centre that an institute or a regional service works for.
    serves: Code | None = None

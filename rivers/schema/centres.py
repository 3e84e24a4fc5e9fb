"""centres.yaml: who takes part in a plan."""

from typing import Annotated
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, Field, StringConstraints

from alertplan.centres.models import CentreKind
from rivers.schema.base import Strict


def _known_zone(name: str) -> str:
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise ValueError(f"{name} is not a time zone such as Europe/Berlin") from None
    return name


Code = Annotated[str, StringConstraints(pattern=r"^[A-Za-z0-9][A-Za-z0-9-]{0,31}$")]
Language = Annotated[str, StringConstraints(pattern=r"^[a-z]{2,3}(-[a-z]{2,4})?$")]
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

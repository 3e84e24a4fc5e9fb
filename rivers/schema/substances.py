"""substances.yaml: substances and mixtures with their water hazard class."""

from typing import Annotated, Literal

from django.core.exceptions import ValidationError
from pydantic import AfterValidator, BeforeValidator, Field

from alertplan.reading.substances import read_cas
from rivers.schema.base import Strict, Wording
from rivers.schema.centres import shaped
from rivers.vocabulary import Group

HazardClass = Literal["1", "2", "3", "none"]


def _checked_cas(text: str) -> str:
    try:
        return read_cas(text)
    except ValidationError:
        raise ValueError(f"{text} is not a CAS number with a right check digit") from None


Cas = Annotated[str, AfterValidator(_checked_cas)]
UnNumber = Annotated[str, BeforeValidator(str), shaped(r"[0-9]{4}", "four digits")]


class ListedSubstance(Strict):
    names: Wording = Field(min_length=1)
    aliases: tuple[str, ...] = ()
    hazard_class: Annotated[HazardClass, BeforeValidator(str)]
    cas: Cas = ""
    un: tuple[UnNumber, ...] = ()
    # In kg/l, for liquids.
    density: Annotated[float, Field(gt=0, lt=25)] | None = None
    group: Group = Group.CHEMICALS
    # Said of the hazard class.
    unverified: bool = False

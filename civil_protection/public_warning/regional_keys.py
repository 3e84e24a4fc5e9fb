"""Germany's 12-digit regional keys: state, region, district, association, municipality."""

import re
from collections.abc import Iterable

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

PARTS = (slice(0, 2), slice(2, 3), slice(3, 5), slice(5, 9), slice(9, 12))


def read_key(typed: str) -> str:
    """Also takes the short key of a state, region or district, and a municipality's 8 digits."""
    digits = "".join(typed.split())
    if not re.fullmatch(r"[0-9]+", digits) or len(digits) not in (2, 3, 5, 8, 9, 12):
        refusal = _(
            "“%s” is no regional key. One has 12 digits, or 2 for a state and 5 for a district. "
            "Has a leading zero been lost?"
        )
        raise ValidationError(refusal % typed[:40], code="invalid")
    return f"{digits[:5]}0000{digits[5:]}" if len(digits) == 8 else digits.ljust(12, "0")


def of_warn_cell(cell: str) -> str | None:
    """The key within a cell id of the German weather service. Lakes and coasts have none."""
    if not re.fullmatch(r"[1789][0-9]{8}", cell):
        return None
    return read_key(cell[1:] if cell[0] == "8" else cell[1:6])


def meet(ours: Iterable[str], theirs: Iterable[str]) -> bool:
    """Whether any two name the same place, or one lies in the other. Zeros stand for "all"."""
    others = list(theirs)
    return any(_nested(one, other) for one in ours for other in others)


def _nested(one: str, other: str) -> bool:
    return all(one[p] == other[p] or not int(one[p]) or not int(other[p]) for p in PARTS)


def lies_in(inner: str, outer: str) -> bool:
    return all(inner[part] == outer[part] or not int(outer[part]) for part in PARTS)

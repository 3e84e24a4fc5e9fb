"""Numbers that identify a substance."""

import re

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from alertplan.reading.text import tidy

_CAS = re.compile(
    r"(?:CAS[- ]?(?:N[OR]\.?|RN)?:? ?)?0*([1-9]\d{1,6})[- ]*(\d\d)[- ]*(\d)", re.ASCII
)
UN_NUMBER = re.compile(r"(?:UN[- ]?(?:N[OR]\.?)?:? ?)?([0-9]{4})", re.IGNORECASE)


def read_cas(typed: str) -> str:
    """Read a CAS number, with or without its hyphens, as "71-43-2"."""
    text = tidy(typed)
    match = _CAS.fullmatch(text.upper())
    if not match:
        raise ValidationError(
            _("“%(text)s” is not a CAS number. Type three groups of digits, such as 71-43-2."),
            code="invalid",
            params={"text": text},
        )
    first, second, check = match.groups()
    weighted = sum(n * int(digit) for n, digit in enumerate(reversed(first + second), start=1))
    if weighted % 10 != int(check):
        raise ValidationError(
            _("A digit in “%(text)s” is wrong. Compare it with the label or safety data sheet."),
            code="check_digit",
            params={"text": text},
        )
    return f"{first}-{second}-{check}"


def read_un_number(typed: str | int) -> str:
    """Read "UN 1202" as "1202"."""
    if match := UN_NUMBER.fullmatch(tidy(str(typed) if isinstance(typed, int) else typed)):
        return match[1]
    raise ValidationError(
        _("A UN number has four digits, such as 1202. It is the lower one on the orange plate."),
        code="invalid",
    )

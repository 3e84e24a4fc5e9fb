"""Amounts and river kilometres, with a decimal comma or a decimal point."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Literal, NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from alertplan.reading.text import tidy

Qualifier = Literal["", "ca.", "<", ">", "≤", "≥"]

MAX_EXPONENT = 15
MAX_DIGITS = 30
LONGEST_RIVER_KM = 7000

# In this order, so that "<=" is not taken for "<".
_QUALIFIERS: dict[Qualifier, str] = {
    "≤": r"≤|<=|max\.?",
    "≥": r"≥|>=|min\.?",
    "<": r"<",
    ">": r">",
    "ca.": r"[~≈]|about|approximately|environ|etwa|rund|ungefähr|ongeveer|asi|přibližně"
    r"|(?:approx|circa|cca|ca|env|ong|kb)\.?",
}
_KM_WORD = r"(?:(?:[rfř]\.? ?|(?:river|strom|fluss)[- ]?)?km|pk)\.?"
_KM = re.compile(rf"(?:^|(?<=[a-z.~])) ?{_KM_WORD}:? ?(?=[-0-9])|(?<=[0-9]) ?{_KM_WORD}$")
_NUMBER = re.compile(
    r"""
    (?P<sign>[-+]?)
    (?P<whole> [0-9]* | [1-9][0-9]{0,2} (?P<group>[.,'’\ ]) [0-9]{3} (?:(?P=group)[0-9]{3})* )
    (?: (?P<point>[.,]) (?P<fraction>[0-9]+) )?
    (?P<exponent> e[-+]?[0-9]{1,4} )?
    """,
    re.VERBOSE,
)
_AMBIGUOUS = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")


class Number(NamedTuple):
    value: Decimal
    qualifier: Qualifier = ""

    def __str__(self) -> str:
        return f"{self.qualifier} {write_number(self.value)}".lstrip()


def read_number(typed: str | float | Decimal) -> Number:
    """Read "1,5", "1 000" or "ca. 500". "1.000" asks, since it may be one or a thousand."""
    if not isinstance(typed, str):
        return Number(_given(typed))
    qualifier, digits = _split_qualifier(tidy(typed).lower())
    readings = _readings(digits, typed)
    if len(readings) > 1:
        raise _which(digits, readings)
    return Number(readings[0], qualifier)


def read_km(typed: str | float | Decimal, limits: Sequence[tuple[float, float]]) -> float:
    """Read "km 433,2". The limits, pairs of km in any order, only decide what "433.200" means."""
    if not isinstance(typed, str):
        return float(_given(typed))
    qualifier, digits = _split_qualifier(_KM.sub("", tidy(typed).lower()))
    if qualifier not in ("", "ca."):
        raise ValidationError(
            _("Type one kilometre, such as 433.2. An estimate is enough."), code="invalid"
        )
    readings = _readings(digits, typed)
    on_river = [r for r in readings if any(min(p) <= float(r) <= max(p) for p in limits)]
    likely = on_river or [r for r in readings if abs(r) <= LONGEST_RIVER_KM] or readings
    if len(likely) > 1:
        raise _which(digits, likely)
    return float(likely[0])


def write_number(value: float | Decimal) -> str:
    """The shortest form that reads back as this value: 1.125 is written "1.1250"."""
    text = format(Decimal(str(value)), "f") if value else "0"
    if "." in text:
        text = text.rstrip("0").rstrip(".")
    return f"{text}0" if _AMBIGUOUS.fullmatch(text) else text


def _split_qualifier(text: str) -> tuple[Qualifier, str]:
    for qualifier, spellings in _QUALIFIERS.items():
        if match := re.match(spellings, text):
            return qualifier, text[match.end() :].lstrip()
    return "", text


def _readings(digits: str, typed: str) -> list[Decimal]:
    """What the digits may mean: one value, or the smaller and the larger of two."""
    if _AMBIGUOUS.fullmatch(digits):
        return [Decimal(re.sub("[.,]", mark, digits)) for mark in (".", "")]
    match = _NUMBER.fullmatch(digits)
    if (
        not match
        or not (match["whole"] or match["fraction"])
        or (match["group"] and match["group"] == match["point"])
    ):
        raise ValidationError(
            _("“%(text)s” is not a number. Type one number in digits, such as 12 or 0.5."),
            code="invalid",
            params={"text": typed.strip()},
        )
    whole = re.sub("[^0-9]", "", match["whole"]) or "0"
    plain = f"{match['sign']}{whole}.{match['fraction'] or ''}{match['exponent'] or ''}"
    return [_within_limits(Decimal(plain))]


def _given(value: object) -> Decimal:
    """A number that arrived as one, in JSON or a spreadsheet cell."""
    if isinstance(value, bool) or not isinstance(value, int | float | Decimal):
        raise _not_a_number()
    # Through str(), a float keeps the digits that were typed: 0.1, not 0.1000000000000000055.
    number = Decimal(str(value) if isinstance(value, float) else value)
    if not number.is_finite():
        raise _not_a_number()
    return _within_limits(number)


def _within_limits(number: Decimal) -> Decimal:
    if not number:
        return Decimal(0)
    if not -MAX_EXPONENT <= number.adjusted() < MAX_EXPONENT:
        raise ValidationError(
            _("This number is too large or too small. Check its zeros, or choose another unit."),
            code="out_of_range",
        )
    if len(number.as_tuple().digits) > MAX_DIGITS:
        raise ValidationError(
            _("This number has more than %(limit)d digits. Round it."),
            code="too_long",
            params={"limit": MAX_DIGITS},
        )
    return number


def _not_a_number() -> ValidationError:
    return ValidationError(
        _("This is not a number. Give one number, such as 12 or 0.5."), code="invalid"
    )


def _which(digits: str, readings: list[Decimal]) -> ValidationError:
    small, large = map(write_number, readings)
    return ValidationError(
        _("“%(text)s” can mean two numbers. Type %(small)s or %(large)s."),
        code="ambiguous",
        params={"text": digits, "small": small, "large": large},
    )

"""Telephone and fax numbers, kept in E.164 form."""

import re

import phonenumbers
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from alertplan.reading.text import tidy

_EXAMPLE = "+49 30 23125 000"  # from a block reserved for fiction


def read_phone(typed: str) -> str:
    """Read "+49 (0)30 23125-000" or "0049 30 23125000" as "+493023125000"."""
    text = tidy(typed)
    params = {"text": text, "example": _EXAMPLE}
    # The library would dial letters as keypad digits and drop an extension without a word.
    if not re.fullmatch(r"\(?\+?[-0-9 ()./]+", text):
        raise ValidationError(
            _("“%(text)s” is not a telephone number. Type one number in digits: %(example)s."),
            code="invalid",
            params=params,
        )
    international = re.sub(r"^\(?(?:00|\+)", "+", text)
    if not international.startswith("+"):
        raise ValidationError(
            _("“%(text)s” has no country code. Start with one, like this: %(example)s."),
            code="invalid",
            params=params,
        )
    number = _parse(international)
    if number is None:
        raise ValidationError(
            _("“%(text)s” cannot be dialled. Check its country code and its number of digits."),
            code="invalid",
            params=params,
        )
    return phonenumbers.format_number(number, phonenumbers.PhoneNumberFormat.E164)


def write_phone(number: str) -> str:
    """An E.164 number in groups for reading aloud. Anything else is returned as it is."""
    parsed = _parse(number)
    if parsed is None:
        return number
    return phonenumbers.format_number(parsed, phonenumbers.PhoneNumberFormat.INTERNATIONAL)


def _parse(international: str) -> phonenumbers.PhoneNumber | None:
    try:
        number = phonenumbers.parse(international)
    except phonenumbers.NumberParseException:
        return None
    # Possible, not "valid": that would refuse ranges newer than the library, and fictional ones.
    verdict = phonenumbers.is_possible_number_with_reason(number)
    return number if verdict == phonenumbers.ValidationResult.IS_POSSIBLE else None

"""E-mail addresses, as typed or as copied from a mail program."""

import re

from django.core.exceptions import ValidationError
from django.core.validators import EmailValidator
from django.utils.translation import gettext as _

from alertplan.reading.text import tidy

MAX_LENGTH = 254

# The name may hold no address: of two pasted addresses, one would be lost without a word.
_WITH_NAME = re.compile(r"[^<>@]*<([^<>]+)>")


def read_mail_address(typed: str) -> str:
    """Read "Duty room <Duty@R5.example>" or "mailto:Duty@r5.example" as "Duty@r5.example"."""
    text = tidy(typed, max_length=MAX_LENGTH).rstrip(",; ")
    named = _WITH_NAME.fullmatch(text)
    address = (named[1] if named else text).strip().removeprefix("mailto:")
    try:
        EmailValidator(allowlist=[])(address)
    except ValidationError:
        raise ValidationError(
            _("“%(text)s” is not an e-mail address. Type one, such as duty@centre.example."),
            code="invalid",
            params={"text": text},
        ) from None
    mailbox, _at, domain = address.rpartition("@")
    return f"{mailbox}@{domain.lower()}"

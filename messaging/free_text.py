"""What people type beside a form: a name, a title, a reason."""

import unicodedata

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

NAME_LENGTH = 150
TITLE_LENGTH = 200
TEXT_LENGTH = 10_000


def line(typed: str, *, field: str, limit: int, required: bool = False) -> str:
    """Text on one line, fit for a mail header."""
    return text(" ".join(typed.split()), field=field, limit=limit, required=required)


def text(typed: str, *, field: str, limit: int = TEXT_LENGTH, required: bool = False) -> str:
    printable = (c for c in typed if c in "\n\t" or unicodedata.category(c) not in ("Cc", "Cs"))
    kept = "".join(printable).strip()
    if required and not kept:
        raise ValidationError({field: _("This must be filled in.")})
    if len(kept) > limit:
        too_long = _("This has %(length)d characters, and the limit is %(limit)d.")
        raise ValidationError({field: too_long % {"length": len(kept), "limit": limit}})
    return kept

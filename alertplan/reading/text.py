"""The first step of every reader: a length limit, and undoing what copy and paste adds."""

import re
import unicodedata

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

MAX_LENGTH = 64

_DASHES = re.compile("[\u2010-\u2015\u2212]")


def tidy(text: object, *, max_length: int = MAX_LENGTH) -> str:
    """The text with plain dashes, single plain spaces and no invisible marks."""
    if not isinstance(text, str):
        raise ValidationError(_("This must be given as text."), code="invalid")
    if len(text) > max_length:
        raise ValidationError(
            _("This is too long. Type only the value, in at most %(limit)d characters."),
            code="too_long",
            params={"limit": max_length},
        )
    # Not NFKC, which would turn 10³ into 103.
    visible = (c for c in unicodedata.normalize("NFC", text) if unicodedata.category(c) != "Cf")
    tidied = _DASHES.sub("-", " ".join("".join(visible).split()))
    if not tidied:
        raise ValidationError(_("This is empty. Type a value."), code="required")
    if not tidied.isprintable():
        raise ValidationError(
            _("This holds a character that cannot be shown. Type it again by hand."),
            code="invalid",
        )
    return tidied

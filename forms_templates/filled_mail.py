"""Reading the e-mail that the kit writes. People and the platform read the same lines:

    (C) Fluss-km / PK / rivierkm [km: 424,5]

A value ends at its bracket, so a mail program may wrap the lines. A bracket inside it is doubled.
"""

import re

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from forms_templates.blanks import STAMP

END = "end"

_START = re.compile(rf"^([> \t]*)\[{STAMP}:", re.MULTILINE)
_INPUT = re.compile(r"(?<!\[)\[([a-z][\w.+]{0,99}):((?:[^\[\]]|\[\[|\]\])*+)(\]?)", re.ASCII)


def read_mail_text(text: str) -> dict[str, str] | None:
    """What is written in each input, or None for a text that the kit did not write."""
    text = "\n".join(text.splitlines())
    start = _START.search(text)
    if start is None:
        return None
    text = text[start.start() :]
    if depth := start[1].count(">"):  # forwarded as a quotation
        text = re.sub(rf"^(?: ?>){{1,{depth}}} ?", "", text, flags=re.MULTILINE)

    written: dict[str, str] = {}
    for name, value, closed in (match.groups() for match in _INPUT.finditer(text)):
        if not closed:
            refusal = _("The mail breaks off at “%s”, or has a square bracket too many there.")
            raise ValidationError(refusal % name, code="damaged")
        if name == END:
            return written
        if value := value.strip().replace("[[", "[").replace("]]", "]"):
            written[name] = value
    raise ValidationError(_("The end of the mail is missing, so it may be incomplete."), "damaged")

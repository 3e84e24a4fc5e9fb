"""From a stranger's bytes to XML or JSON, within limits."""

import codecs
import json
import re
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

MEGABYTE = 1024 * 1024
MAX_MEGABYTES = 8
MAX_BYTES = MAX_MEGABYTES * MEGABYTE
MAX_TAGS = 400_000

# UTF-32 first, since its mark begins like that of UTF-16.
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
# Without a mark, the zeros among the first four bytes tell (XML 1.0, appendix F).
ZEROS = {"x000": "utf-32-le", "000x": "utf-32-be", "x0x0": "utf-16-le", "0x0x": "utf-16-be"}
DECLARED = re.compile(rb"\s*<\?xml[^>]{0,100}?encoding\s*=\s*[\"']([\w.:-]{1,40})[\"']")


def parse(content: bytes, *, encoding: str = "", megabytes: int = MAX_MEGABYTES) -> Any:
    """The root `Element` of XML, or the value of JSON. The content tells which."""
    if len(content) > megabytes * MEGABYTE:
        raise ValidationError(_("This is larger than %d MB.") % megabytes, code="too_large")
    text = _decoded(content, encoding or _encoding_of(content)).lstrip("\ufeff \t\r\n")
    if not text:
        raise ValidationError(_("This file is empty."))
    if text[0] not in "<{[":
        raise ValidationError(_("This is neither XML nor JSON."))
    return _xml(text) if text[0] == "<" else _json(text)


def name_of(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _encoding_of(content: bytes) -> str:
    for mark, encoding in MARKS.items():
        if content.startswith(mark):
            return encoding
    if wide := ZEROS.get("".join("x" if byte else "0" for byte in content[:4])):
        return wide
    declared = DECLARED.match(content)
    name = declared[1].decode() if declared else "utf-8"
    # A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    return "utf-8" if name.lower().startswith(("utf-16", "utf-32")) else name


def _decoded(content: bytes, encoding: str) -> str:
    try:
        if codecs.lookup(encoding).name in ("punycode", "idna"):  # no charsets, and very slow
            raise LookupError(encoding)
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        words = {"line": content.count(b"\n", 0, error.start) + 1, "encoding": encoding}
        refusal = _("Line %(line)d is not in %(encoding)s. Name the right one with --encoding.")
        raise ValidationError(refusal % words) from None
    except (LookupError, ValueError):
        raise ValidationError(_("The encoding “%s” is unknown.") % encoding) from None


def _xml(text: str) -> Element:
    if text.count("<") > MAX_TAGS:
        raise ValidationError(_("This has more than %d tags.") % MAX_TAGS, code="too_large")
    try:
        return ElementTree.fromstring(text)
    except DefusedXmlException:
        raise ValidationError(_("This XML declares entities, which CAP never needs.")) from None
    except (ParseError, ValueError) as error:
        raise ValidationError(_("This is not well-formed XML: %s.") % error) from None


def _json(text: str) -> Any:
    try:
        return json.loads(text, strict=False)
    except RecursionError:
        raise ValidationError(_("This JSON is nested too deeply.")) from None
    except ValueError as error:
        raise ValidationError(_("This is not valid JSON: %s.") % error) from None

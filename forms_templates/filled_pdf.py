"""Reading what was written into a fillable PDF, whichever program saved it."""

from collections.abc import Iterator
from contextlib import suppress
from io import BytesIO
from itertools import islice
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from pypdf import PdfReader
from pypdf.errors import DependencyError
from pypdf.generic import (
    ByteStringObject,
    DictionaryObject,
    NameObject,
    StreamObject,
    create_string_object,
)

from forms_templates.blanks import TICKED
from forms_templates.renderings.fillable import DOT

MAX_PAGES = 50
MAX_FIELDS = 5000


def is_pdf(content: bytes) -> bool:
    return b"%PDF-" in content[:1024]


def read_pdf(content: bytes) -> dict[str, str] | None:
    """What is written in each input, or None for a PDF that has no inputs, such as a scan."""
    try:
        reader = PdfReader(BytesIO(content))
        if reader.is_encrypted:
            raise _encrypted()
        if len(reader.pages) > MAX_PAGES:
            raise ValidationError(_("A form may have %d pages, and this has more.") % MAX_PAGES)
        # A cut-off file may still open, as the blank form that the answers were appended to.
        if b"%%EOF" not in content.rstrip(b"\0 \t\r\n")[-64:] or not reader.pages:
            raise EOFError
        inputs = [_read(field) for field in islice(_fields(reader), MAX_FIELDS)]
    except ValidationError:
        raise
    except DependencyError:  # on the cipher
        raise _encrypted() from None
    except Exception as error:  # a broken file can make pypdf raise anything
        refusal = _("This PDF is damaged or incomplete. Save it again, or type its content in.")
        raise ValidationError(refusal, code="damaged") from error
    return {name: value for name, value in inputs if name and value} if inputs else None


def _encrypted() -> ValidationError:
    refusal = _("This PDF is encrypted. Save it again without a password or protection.")
    return ValidationError(refusal, code="encrypted")


def _fields(reader: PdfReader) -> Iterator[Any]:
    """Programs drop either the list of fields or their widgets, so both are read."""
    listed = list(_get(_get(reader.root_object, "/AcroForm"), "/Fields") or [])
    for reference in listed:
        if isinstance(field := reference.get_object(), DictionaryObject):
            listed += (_get(field, "/Kids") or []) if len(listed) < MAX_FIELDS else []
            yield field
    for page in reader.pages:
        annotations = (reference.get_object() for reference in page.annotations or [])
        yield from (each for each in annotations if _get(each, "/Subtype") == "/Widget")


def _read(field: Any) -> tuple[str, str]:
    parent = _get(field, "/Parent")
    name = str(_get(field, "/T") or _get(parent, "/T") or "").replace(DOT, ".")
    value = _get(field, "/V") if "/V" in field else _get(parent, "/V")
    if (_get(field, "/FT") or _get(parent, "/FT")) == "/Btn" or isinstance(value, NameObject):
        if "/Kids" in field:
            return name, ""
        state = _get(field, "/AS") or value  # what the paper shows
        return name, TICKED if state and str(state).lstrip("/") != "Off" else ""
    return name, "\n".join(_text(value).splitlines()).strip()


def _text(value: Any) -> str:
    if isinstance(value, StreamObject):  # as some programs keep a long text
        value = create_string_object(value.get_data())
    raw = bytes(value) if isinstance(value, ByteStringObject) else None
    if isinstance(value, str) and getattr(value, "autodetect_pdfdocencoding", False):
        raw = value.original_bytes  # type: ignore[attr-defined]
    if raw is not None:
        with suppress(UnicodeDecodeError):
            return raw.decode("utf-8-sig")
    return str(value) if isinstance(value, str) else (raw or b"").decode("cp1252", "replace")


def _get(dictionary: Any, key: str) -> Any:
    return dictionary[key] if isinstance(dictionary, dict) and key in dictionary else None

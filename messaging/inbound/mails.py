"""Reading a mail's bytes. Anybody can send us any bytes, so all work here has a bound."""

import codecs
import re
from contextlib import suppress
from dataclasses import dataclass
from email.errors import HeaderParseError
from email.header import decode_header
from email.message import Message
from email.parser import BytesParser
from email.utils import getaddresses
from hashlib import sha256
from io import BytesIO
from itertools import count

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from alertplan.tables.encodings import encoding_of
from messaging.inbound.markup import html_to_text

MAX_BYTES = 25_000_000
MAX_LINES = 400_000  # MAX_BYTES in base64 need fewer
MAX_PARTS = 200
MAX_DEPTH = 12
HEADER_LENGTH = 4_000
TEXT_LENGTH = 200_000

_TELLTALE_HEADERS = ("from", "sender", "return-path", "received", "message-id")
_OUTLOOK_FILE = b"\xd0\xcf\x11\xe0"
# Python knows these as codecs. They are no character sets, and some take very long.
_NO_CHARSETS = ("idna", "punycode", "unicode-escape", "raw-unicode-escape")

Fields = dict[str, str]  # by names in lower case


@dataclass(frozen=True)
class Enclosure:
    name: str
    content_type: str
    content: bytes
    is_inline: bool  # a logo in a signature, as a rule


@dataclass(frozen=True)
class Mail:
    headers: Fields
    sender: str  # the one address in From, in lower case, or ""
    report_type: str  # of a multipart/report, such as "delivery-status"
    text: str
    status: list[Fields]  # the part for machines, in a delivery report or a read receipt
    returned: list[Fields]  # the headers of each mail that it encloses
    enclosures: list[Enclosure]
    fingerprint: str

    def header(self, name: str) -> str:
        return self.headers.get(name, "")

    @property
    def subject(self) -> str:
        return self.header("subject")


def read_mail(raw: bytes) -> Mail:
    """Raises ValidationError, and nothing else, for what is no mail or is past a limit."""
    if len(raw) > MAX_BYTES:
        raise too_large()
    if raw.startswith(_OUTLOOK_FILE):
        raise ValidationError(_("This is an Outlook .msg file. Save the mail as .eml."))
    source = as_sent(raw)
    if source.count(b"\n") > MAX_LINES:
        raise ValidationError(_("A mail may have %d lines, and this has more.") % MAX_LINES)
    try:
        return _taken_apart(_parse(source))
    except (ValueError, LookupError, TypeError, RecursionError) as error:
        # The standard library's parser lets each of these out for some malformed header.
        raise ValidationError(_("This mail's structure is broken: %s") % repr(error)) from error


def too_large() -> ValidationError:
    return ValidationError(_("A mail may have %d MB, and this has more.") % (MAX_BYTES // 10**6))


def as_sent(raw: bytes) -> bytes:
    """Undo what an editor or a shell does to a saved mail."""
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        raw = raw.decode("utf-16", "replace").encode()
    raw = raw.removeprefix(codecs.BOM_UTF8).lstrip()
    if b"\n" not in raw:
        return raw.replace(b"\r", b"\n")
    return raw.replace(b"\r\r\n", b"\r\n")


def storable(text: str) -> str:
    """Without what a database refuses: NUL and lone surrogates."""
    return text.replace("\0", "").encode(errors="replace").decode()


def _parse(source: bytes) -> Message:
    parts = count(1)

    class Part(Message):
        """Stops the parser as soon as it passes a limit."""

        depth = 0

        def attach(self, payload: "Message | str") -> None:
            assert isinstance(payload, Part)
            payload.depth = self.depth + 1
            if payload.depth > MAX_DEPTH or next(parts) > MAX_PARTS:
                refusal = _("A mail may have %(parts)d parts, nested %(depth)d deep.")
                raise ValidationError(refusal % {"parts": MAX_PARTS, "depth": MAX_DEPTH})
            super().attach(payload)

        def set_raw(self, name: str, value: str) -> None:
            super().set_raw(name, value[:HEADER_LENGTH])

    return BytesParser(Part).parsebytes(source)


def _taken_apart(root: Message) -> Mail:
    headers = _fields(root)
    if not any(name in headers for name in _TELLTALE_HEADERS):
        refusal = _("This is no mail: it has no headers such as From. Save the whole mail as .eml.")
        raise ValidationError(refusal)
    texts: list[str] = []
    status: list[Fields] = []
    returned: list[Fields] = []
    enclosures: list[Enclosure] = []
    for part in _leaves(root):
        kind = part.get_content_type()
        if kind.endswith(("delivery-status", "disposition-notification")):
            status += _blocks(part)
        elif kind.startswith("message/") or kind == "text/rfc822-headers":
            returned += _blocks(part)[:1]
        elif _is_body(part):
            texts.append(_text(part))
        else:
            name = _words(part.get_filename() or kind)[:200]
            is_inline = kind.startswith("image/") and "content-id" in part
            enclosures.append(Enclosure(name, kind, _content(part), is_inline))
    text = "\n".join(texts)[:TEXT_LENGTH].strip()
    # Not the bytes: each way into alertplan adds headers of its own, or rebuilds the mail.
    identity = [headers.get(name) for name in ("message-id", "from", "date", "subject")]
    content = [text, status, returned, [sha256(e.content).hexdigest() for e in enclosures]]
    return Mail(
        headers=headers,
        sender=_sender(root),
        report_type=str(root.get_param("report-type", "")).lower(),
        text=text,
        status=status,
        returned=returned,
        enclosures=enclosures,
        fingerprint=sha256(repr([identity, content]).encode()).hexdigest(),
    )


def _leaves(part: Message) -> list[Message]:
    """An enclosed mail stays shut. Of alternative texts, the first that says something counts."""
    if part.get_content_maintype() != "multipart" or not part.is_multipart():
        return [part]
    leaves = [leaf for child in _children(part) for leaf in _leaves(child)]
    if part.get_content_subtype() != "alternative":
        return leaves
    chosen = next((leaf for leaf in leaves if _is_body(leaf) and _text(leaf).strip()), None)
    return [leaf for leaf in leaves if leaf is chosen or not _is_body(leaf)]


def _children(part: Message) -> list[Message]:
    return [child for child in part.get_payload() if isinstance(child, Message)]


def _is_body(part: Message) -> bool:
    # A multipart that gets here has lost its boundary, and is best read as text.
    is_text = part.get_content_type().startswith(("text/plain", "text/html", "multipart/"))
    return is_text and part.get_content_disposition() != "attachment"


def _content(part: Message) -> bytes:
    content = part.get_payload(decode=True)
    return content if isinstance(content, bytes) else b""


def _text(part: Message) -> str:
    # Cut after decoding, or half a character at the end would spoil them all.
    text = _decode(_content(part), part.get_content_charset())[: 2 * TEXT_LENGTH]
    if part.get_content_type() == "text/html":
        text = html_to_text(text)
    return "\n".join(text.splitlines())


def _blocks(part: Message) -> list[Fields]:
    """The groups of "Name: value" lines in a part, whether the parser has split them or not."""
    if part.is_multipart():
        children = _children(part)
        parsed = [_fields(child) for child in children]
        rest = b"".join(_content(child)[:TEXT_LENGTH] for child in children[:1])
    else:
        parsed, rest = [], _content(part)[:TEXT_LENGTH]
    groups = re.split(rb"\r?\n\r?\n", rest.strip())[:MAX_PARTS]
    parsed += [_fields(BytesParser().parsebytes(group, headersonly=True)) for group in groups]
    return [fields for fields in parsed if fields]


def _fields(part: Message) -> Fields:
    """The first of each name."""
    items = list(part.raw_items())[:500]
    return {name.lower(): _words(value[:HEADER_LENGTH]) for name, value in reversed(items)}


def _sender(root: Message) -> str:
    # Before decoding, or an encoded display name could pose as the address.
    values = [value for name, value in root.raw_items() if name.lower() == "from"]
    addresses = [address for __, address in getaddresses(values[:2]) if "@" in address]
    return _eight_bit(addresses[0]).lower()[:254] if len(addresses) == 1 else ""


def _words(value: str) -> str:
    """A header's value on one line, with its encoded words decoded."""
    with suppress(HeaderParseError, ValueError):
        if value.isascii():
            value = "".join(
                piece if isinstance(piece, str) else _decode(piece, charset)
                for piece, charset in decode_header(" ".join(value.split()))
            )
    return " ".join(_eight_bit(value).split())


def _eight_bit(value: str) -> str:
    try:
        return _decode(value.encode(errors="surrogateescape"), None)
    except UnicodeError:
        return storable(value)


def _decode(content: bytes, declared: str | None) -> str:
    # A provider or an editor turns a mail into UTF-8 and leaves its label. Text with accents is
    # next to never valid UTF-8 by chance.
    charsets = [declared, "utf-8"] if content.isascii() else ["utf-8", declared]
    for charset in filter(None, charsets):
        with suppress(LookupError, ValueError):
            if codecs.lookup(charset).name not in _NO_CHARSETS:
                return storable(content.decode(charset))
    return storable(_guess(content))


def _guess(content: bytes) -> str:
    """Text with no label, or a wrong one: UTF-8 with stray bytes, or else a code page."""
    text = content.decode(errors="replace")
    accents = len(text) - len(text.encode("ascii", "ignore"))
    if 2 * text.count("\N{REPLACEMENT CHARACTER}") < accents:
        return text
    return content.decode(encoding_of(BytesIO(content[:TEXT_LENGTH])), "replace")

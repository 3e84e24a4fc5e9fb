"""An HTML mail as plain text, in which quoted lines start with ">".

`html.parser` takes quadratic time over some broken markup, and no tree is needed here.
"""

import html
import re
from collections.abc import Iterator

_TAG = re.compile(r"(<!--|-->|<[a-zA-Z/!?][^<>]*>)")
_NAME = re.compile(r"</?([a-zA-Z0-9:]*)")
_LONG_NUMBER = re.compile(r"&#\d{9,}")  # html.unescape() raises on some
_BREAKS = {"blockquote", "br", "div", "h1", "h2", "h3", "hr", "li", "p", "pre", "table", "tr"}
_UNSEEN = {"<!--": "-->", "style": "/style", "script": "/script", "title": "/title"}


def html_to_text(markup: str) -> str:
    lines: list[str] = []
    words: list[str] = []
    quotes, is_preformatted = 0, False
    for text, tag in _visible(markup):
        words += [text, " " if tag in ("td", "th") else ""]
        if tag.lstrip("/") not in _BREAKS:
            continue
        block = html.unescape(_LONG_NUMBER.sub("", "".join(words)))
        for line in block.splitlines() if is_preformatted else [block]:
            if line.strip():
                lines.append(("> " if quotes else "") + " ".join(line.split()))
        if tag == "hr":
            lines.append("_" * 32)
        words.clear()
        quotes = max(0, quotes + (tag == "blockquote") - (tag == "/blockquote"))
        is_preformatted = tag == "pre" or (is_preformatted and tag != "/pre")
    return "\n".join(lines)


def _visible(markup: str) -> Iterator[tuple[str, str]]:
    """Each run of text that a reader sees, with the name of the tag that ends it."""
    pieces = _TAG.split(f"{markup}<br>")
    hidden_until = ""
    for text, tag in zip(pieces[::2], map(_name, pieces[1::2]), strict=False):
        if not hidden_until:
            yield text, tag
            hidden_until = _UNSEEN.get(tag, "")
        elif tag == hidden_until:
            hidden_until = ""
    yield "", "br"


def _name(tag: str) -> str:
    """Such as "p", "/p" or "<!--"."""
    if tag.endswith("-->"):
        return "-->"
    if tag == "<!--":
        return tag
    name = _NAME.match(tag)
    return ("/" if tag.startswith("</") else "") + (name[1].lower() if name else "")

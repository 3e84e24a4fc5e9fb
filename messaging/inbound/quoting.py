"""Telling what somebody wrote from what their mail program quoted.

No rule here knows a word of any language. They go by shape, and by our own text: we know what
we sent.
"""

import re
from collections.abc import Iterable

from alertplan.reading.names import fold

LINK = re.compile(r"/c/([\w-]{20,32})", re.ASCII)

_MARKED = re.compile(r"\s*[>|]")
_RULE = re.compile(r"\s*(?:[-_=—–] ?){4}")  # "-----Ursprüngliche Nachricht-----", or a line
_LABELLED = re.compile(r"\s*\*?[^\W\d][^:：\d]{0,24}[:：]\*?\s*\S")  # "Van: …", "*Objet :* …"
_DATE = re.compile(r"\b(?:19|20)\d\d\b|\d:\d\d")
_ECHO = 24  # so many letters in a row that are also in our text are no accident
_NEIGHBOURS = 12


class Sent:
    """The texts of ours that a reply may quote, in a form that survives any rewrapping."""

    def __init__(self, texts: Iterable[str]) -> None:
        self._folded = " ".join(fold(text) for text in set(texts))

    def has_line(self, line: str) -> bool:
        folded = fold(line)
        return len(folded) >= _ECHO and folded in self._folded

    def has_around(self, text: str, start: int, end: int) -> bool:
        """Whether text[start:end] stands beside the same words as in our text."""
        word = fold(text[start:end])
        before = fold(text[max(0, start - 200) : start])[-_NEIGHBOURS:]
        after = fold(text[end : end + 200])[:_NEIGHBOURS]
        return (len(before) == _NEIGHBOURS and before + word in self._folded) or (
            len(after) == _NEIGHBOURS and word + after in self._folded
        )


def own_lines(text: str, sent: Sent) -> list[tuple[int, str]]:
    """The lines that are no quotation, each with its offset in the text.

    A quotation marked with ">" ends with its marks, so one may write below it. Where an unmarked
    one ends nobody can tell, so it takes all the rest.
    """
    lines, offset = [], 0
    for line in text.split("\n"):
        lines.append((offset, line))
        offset += len(line) + 1
    filled = [(offset, line) for offset, line in lines if line.strip()]
    own = []
    for index, (offset, line) in enumerate(filled):
        following = [later for __, later in filled[index + 1 : index + 5]]
        if _MARKED.match(line) or _introduces_marked_quotation(line, following):
            continue
        if _RULE.match(line) or LINK.search(line) or sent.has_line(line):
            break
        if _starts_header_block(line, following) or _is_attribution(line):
            break
        own.append((offset, line))
    return own


def _is_attribution(line: str) -> bool:
    """ "Am 10.03.2026 um 09:00 schrieb R4 <alerts@rhine.example>:"."""
    return "@" in line and line.rstrip().endswith((":", "：")) and bool(_DATE.search(line))


def _introduces_marked_quotation(line: str, following: list[str]) -> bool:
    if not following or not _MARKED.match(following[0]):
        return False
    return bool(_RULE.match(line)) or ("@" in line and line.rstrip().endswith((":", "：")))


def _starts_header_block(line: str, following: list[str]) -> bool:
    """From, Sent, To and Subject, in whatever language. A signature has no date after its "@"."""
    names_sender = "@" in line or "alertplan" in line
    if not (names_sender and _LABELLED.match(line)):
        return False
    labelled = [later for later in following if _LABELLED.match(later)]
    return len(labelled) >= 2 and any(_DATE.search(later) for later in labelled)

"""Fitting a letter's summary into little room, such as two SMS segments."""

import re
from collections.abc import Callable, Sequence

from anyascii import anyascii

# GSM 03.38. One character from outside these makes the whole message UTF-16.
BASIC = frozenset(
    "@£$¥èéùìòÇ\nØøÅåΔ_ΦΓΛΩΠΨΣΘΞÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?¡§¿"
    "ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜabcdefghijklmnopqrstuvwxyzäöñüà"
)
DOUBLE = frozenset("^{}\\[~]|€")
# Two segments on the most frugal route, less one: a character is never split between them.
GSM_ROOM, UTF16_ROOM = 2 * 152 - 1, 2 * 66 - 1
# Greek mu would become "m", and a microgram a milligram.
SPELLINGS = {"\N{GREEK SMALL LETTER MU}": "u", "\N{MICRO SIGN}": "u", "‰": " per mille"}
LINE_LIMITS = range(300, 23, -4)


def for_sms(summary: str, closing: Sequence[str]) -> str:
    """At most two segments. The closing lines, which hold the links, are never cut.

    Letters that an SMS lacks are kept if all fits. Else plain ones say twice as much.
    """
    lines = summary.splitlines()
    if _fits(whole := "\n".join([*lines, *closing])):
        return whole
    end = [_plain(line) for line in closing]
    kept = shorten([_plain(line) for line in lines], lambda cut: _fits("\n".join([*cut, *end])))
    return "\n".join([*kept, *end])


def shorten(lines: Sequence[str], fits: Callable[[list[str]], bool]) -> list[str]:
    """Cut the longest lines first, so that a long place name never pushes out the substance."""
    kept = list(lines)
    for limit in LINE_LIMITS:
        if fits(kept):
            return kept
        kept = [_cut(line, limit) for line in lines]
    while kept and not fits(kept):
        kept.pop()
    return kept


def _cut(line: str, limit: int) -> str:
    if len(line) <= limit:
        return line
    # Never inside a number or its unit: "12..." for 12 000 kg would mislead.
    return re.sub(r"[\d ,.']*\d[ ,.']*\S*$", "", line[: limit - 3]).rstrip() + "..."


def _fits(text: str) -> bool:
    if set(text) <= BASIC | DOUBLE:
        return len(text) + sum(character in DOUBLE for character in text) <= GSM_ROOM
    return len(text.encode("utf-16-le")) // 2 <= UTF16_ROOM


def _plain(text: str) -> str:
    known = BASIC | DOUBLE
    spelt = "".join(c if c in known else SPELLINGS.get(c) or anyascii(c) for c in text)
    return "".join(c if c in known else "'" if c == "`" else " " for c in spelt)

"""Comparing names as people type them on any keyboard."""

import unicodedata

# Letters that Unicode does not take apart into a base and an accent.
_PLAIN = str.maketrans({"đ": "d", "ð": "d", "ł": "l", "ø": "o", "ı": "i", "æ": "ae", "œ": "oe"})


def fold(text: str) -> str:
    """A key that ignores case, accents, punctuation and spacing: "Děčín" gives "decin"."""
    letters = unicodedata.normalize("NFKD", text).casefold().translate(_PLAIN)
    return "".join(c for c in letters if c.isalnum() and unicodedata.category(c) != "Lm")

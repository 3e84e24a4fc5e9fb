"""Which encoding a text file has.

General detectors guess wildly on a table that is all ASCII but for one town's name. Knowing the
rivers' languages does better: the right code page is the one in which the words can be words.
"""

import codecs
import io
import re
from functools import partial
from typing import IO

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
# What a word can look like in each language, by code page. The first wins a tie.
_WORDS = {
    "windows-1252": [
        "[a-zäöüßµ²³]+",
        "(?:[a-zàâçéêëîïôûœ]|(?<=o)ù|è(?=[b-df-hj-np-tv-z]{1,3}[eé]|s$))+",
    ],
    "windows-1250": [
        "[a-zäöüßµ]+",
        "[a-záäčďéěíĺľňóôřšťúůýž]+",
        "[a-záéíóöőúüű]+",
        "[a-zăâîşţ]+",
        "[a-zčćđšž]+",
        "[a-ząćęłńóśźż]+",
    ],
    "windows-1251": ["[а-яёєіїґђјљњћџ]{2,}"],
}
_FOREIGN_WORD = re.compile(rb"(?<![A-Za-z])[A-Za-z]{0,40}[\x80-\xff][A-Za-z\x80-\xff]{0,40}")
_BLOCK = 1 << 20
_ENOUGH_WORDS = 2000


def encoding_of(file: IO[bytes]) -> str:
    file.seek(0)
    start = file.read(400)
    for mark, name in _MARKS.items():
        if start.startswith(mark):
            return name
    if start.count(0) > len(start) / 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    if _is_utf_8(file):
        return "utf-8"
    words = _foreign_words(file)
    if sum(_is_utf_8(io.BytesIO(word)) for word in words) * 2 >= len(words):
        return "utf-8"  # but damaged. A code page would garble every name and refuse nothing.
    return max(_WORDS, key=lambda name: sum(_can_be_a_word(word, name) for word in words))


def _is_utf_8(file: IO[bytes]) -> bool:
    file.seek(0)
    try:
        for _ in codecs.iterdecode(iter(partial(file.read, _BLOCK), b""), "utf-8"):
            pass
    except UnicodeDecodeError:
        return False
    return True


def _foreign_words(file: IO[bytes]) -> set[bytes]:
    file.seek(0)
    words: set[bytes] = set()
    while len(words) < _ENOUGH_WORDS and (block := file.read(_BLOCK)):
        words.update(_FOREIGN_WORD.findall(block))
    return words


def _can_be_a_word(word: bytes, encoding: str) -> bool:
    text = word.decode(encoding, "replace").lower()
    return any(re.fullmatch(pattern, text) for pattern in _WORDS[encoding])

"""A sheet as it is read out on the telephone: in the form's order, with its spelling (EL16)."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from forms_templates.sheets import Entry, Section, Sheet, one_line

Alphabet = Mapping[str, str]

NAME_WORDS = 4  # a longer answer is a sentence, of which only the numbers are spelt

_WORD = re.compile(r"[^\W_]+(?:[.,:/'-][^\W_]+)*")
_DECIMAL = re.compile(r"\d+[.,]\d+")
_QUANTITY = re.compile(r"\W*(ca\. )?\d")
_UNIT = re.compile(r"[^\W\d]*[²³].*")


@dataclass(frozen=True)
class Line:
    cue: str  # "Alpha 1"
    label: str
    answer: str
    spelt: tuple[tuple[str, str], ...] = ()  # each name or number, with its spelling


@dataclass(frozen=True)
class Script:
    opening: tuple[str, ...]
    lines: tuple[Line, ...]
    closing: tuple[str, ...]


def script_of(sheet: Sheet, alphabet: Alphabet) -> Script:
    lines: list[Line] = []
    for part in sheet.parts:
        said = [line for section in part.sections for line in _lines(section, alphabet)]
        # A cover sheet and its form both name the sender and the time.
        again = {(line.label, line.answer) for line in said}
        lines = [line for line in lines if (line.label, line.answer) not in again] + said
    exercise = (one_line(sheet.exercise).upper(),) if sheet.exercise else ()
    opening = (*exercise, *sheet.parts[0].banner[:1], one_line(sheet.kind))
    return Script(opening, tuple(lines), exercise)


def spell(word: str, alphabet: Alphabet) -> str:
    """A letter with an accent is its plain letter, followed by itself: CHARLIE (č)."""
    if _DECIMAL.fullmatch(word):
        word = word.replace(".", ",")
    words = []
    for sign in word:
        plain = unicodedata.normalize("NFD", sign.upper())[0]
        if sign.upper() in alphabet:
            words.append(alphabet[sign.upper()])
        else:
            words.append(f"{alphabet[plain]} ({sign})" if plain in alphabet else sign)
    return " ".join(words)


def _lines(section: Section, alphabet: Alphabet) -> Iterator[Line]:
    for group in section.telling:
        for entry in group.telling:
            label = one_line(entry.label) or one_line(section.title)
            answer = "; ".join(map(one_line, entry.answers)) or "–"
            yield Line(
                cue=_cue(section, entry, alphabet),
                label=": ".join(filter(None, [one_line(group.caption), label])),
                answer=answer,
                spelt=tuple((word, spell(word, alphabet)) for word in _to_spell(entry)),
            )


def _cue(section: Section, entry: Entry, alphabet: Alphabet) -> str:
    letter, _, number = (entry.code or section.code).partition(" ")
    own = section.spoken if letter == section.code else ""
    return f"{(own or alphabet.get(letter, letter)).capitalize()} {number}".strip()


def _to_spell(entry: Entry) -> list[str]:
    words = [word for word in _WORD.findall(one_line(entry.value)) if not _UNIT.fullmatch(word)]
    # A value in several languages comes from the plan's own lists, which the other side knows.
    is_name = len(entry.value) == 1 and entry.shape == "line" and len(words) <= NAME_WORDS
    if not is_name or _QUANTITY.match(entry.value[0]):
        words = [word for word in words if any(map(str.isdecimal, word))]
    return list(dict.fromkeys(words))

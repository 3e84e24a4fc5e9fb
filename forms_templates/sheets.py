"""A filled form that needs nothing else: no plan, no database, no translation catalogue.

Every rendering is made from a Sheet. Sheets are stored with their messages for good, so a new
attribute needs a default, and any other change needs a new format number and a reader for the old.
"""

from typing import Literal

from pydantic import BaseModel, ConfigDict

# One text for each of the sheet's languages, in their order; or a single text that serves all.
# Not a mapping, because PostgreSQL's jsonb would lose the order.
Words = tuple[str, ...]


def distinct(words: Words) -> list[str]:
    return list(dict.fromkeys(word for word in words if word))


def one_line(words: Words) -> str:
    return " / ".join(distinct(words))


class Frozen(BaseModel):
    model_config = ConfigDict(frozen=True)


class Box(Frozen):
    label: Words
    ticked: bool = False


class Entry(Frozen):
    """One field of the form. It has a value or boxes to tick."""

    key: str = ""  # its path in the report, such as "substances.0.amount"
    code: str = ""
    label: Words = ()
    hint: Words = ()
    value: Words = ()
    boxes: tuple[Box, ...] = ()
    unit: str = ""  # what a blank field is measured in; a value names its own
    shape: Literal["line", "text", "page_count"] = "line"
    beside: bool = False  # on paper, it shares a row with the entry before it
    changed: bool = False

    @property
    def answers(self) -> list[Words]:
        """What the entry says, leaving out the boxes that are not ticked."""
        ticked = [box.label for box in self.boxes if box.ticked]
        return [self.value, *ticked] if self.value else ticked

    @property
    def says_something(self) -> bool:
        return bool(self.answers) or self.changed


class Group(Frozen):
    """Entries under one caption, such as those of the second substance."""

    caption: Words = ()
    entries: tuple[Entry, ...]

    @property
    def telling(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.says_something]


class Section(Frozen):
    code: str = ""
    spoken: str = ""  # the code as it is said on the telephone
    title: Words = ()
    groups: tuple[Group, ...] = ()
    # On paper each group is a row of a table, and its entries are the cells.
    table: bool = False
    row_label: Words = ()
    legend: tuple[Words, ...] = ()
    new_page: bool = False

    @property
    def telling(self) -> list[Group]:
        return [group for group in self.groups if group.telling]

    @property
    def mark(self) -> str:
        return f"({self.code}) {self.spoken}".strip() if self.code else ""


class Part(Frozen):
    """The cover sheet or the form itself. On paper each starts a page."""

    cover: bool = False
    banner: tuple[str, ...] = ()
    title: Words = ()
    sections: tuple[Section, ...]
    closing: Words = ()


class Change(Frozen):
    """A field that differs from the version before. Empty text stands for no answer."""

    label: str
    before: str
    after: str


class Sheet(Frozen):
    format: Literal[1] = 1
    languages: tuple[str, ...]
    kind: Words
    reference: str
    title: str
    exercise: Words = ()  # the plan's mark; empty in a real incident
    caveat: Words = ()  # said of a form that was not checked against the official one
    parts: tuple[Part, ...]
    changes: tuple[Change, ...] = ()
    changes_title: Words = ()
    page_word: Words = ()

    @property
    def telling(self) -> list[Section]:
        """The sections that say something, for a screen: the news first, the cover sheet last."""
        parts = sorted(self.parts, key=lambda part: part.cover)
        return [section for part in parts for section in part.sections if section.telling]

"""The shape of a file in a plan's forms/ folder. docs/forms.md explains each key."""

from enum import StrEnum
from functools import cached_property
from typing import Annotated, Any, Literal, Self

import pydantic
from pydantic import AfterValidator, Discriminator, Tag, model_validator

from rivers.schema.base import Strict, Wording
from rivers.vocabulary import Bank, Ground, Kind, Outcome

SUBSTANCES = "substances"


class Type(StrEnum):
    TEXT = "text"
    LONG_TEXT = "long_text"
    NUMBER = "number"
    MOMENT = "moment"
    YES_NO = "yes_no"
    CHOICE = "choice"
    CHOICES = "choices"
    CAS = "cas"
    UN_NUMBER = "un_number"
    RIVER = "river"
    KM = "km"


# Keys that mean the same in every plan, because routing, statistics and forecasts read them.
CANONICAL = {
    "river": Type.RIVER,
    "km": Type.KM,
    "bank": Type.CHOICE,
    "place": Type.TEXT,
    "observed_at": Type.MOMENT,
    "remarks": Type.LONG_TEXT,
    "substances.name": Type.TEXT,
    "substances.amount": Type.NUMBER,
    "substances.hazard_class": Type.CHOICE,
    "substances.cas": Type.CAS,
    "substances.un_number": Type.UN_NUMBER,
    "ground": Type.CHOICE,
    "reason": Type.LONG_TEXT,
    "from_km": Type.KM,
    "to_km": Type.KM,
    "agreed_with": Type.TEXT,
    "source_found": Type.YES_NO,
}
CANONICAL_OPTIONS = {
    "bank": set(Bank.values),
    "ground": set(Ground.values),
    "substances.hazard_class": {"1", "2", "3", "none"},
}
PLACE_KEYS = ("river", "water_name", "flows_into", "km", "km_system", "bank", "place")


class Fact(StrEnum):
    """What a form can show of its message. In a confirmation the sender is who confirms."""

    KIND = "kind"
    REFERENCE = "reference"
    TITLE = "title"
    SENDER = "sender"
    PERSON = "person"
    PHONE = "phone"
    FAX = "fax"
    DATE = "date"
    TIME = "time"
    TO = "to"
    COPY = "copy"
    FOLLOW_UP_NUMBER = "follow_up_number"
    ATTACHMENTS = "attachments"
    RELAYED_FROM = "relayed_from"
    PAGES = "pages"
    ORIGINAL_SENDER = "original_sender"
    ORIGINAL_PERSON = "original_person"
    ORIGINAL_DATE = "original_date"
    ORIGINAL_TIME = "original_time"


class Mark(StrEnum):
    """What can tick a box, beside a kind and an outcome."""

    FIRST = "first"
    FOLLOW_UP = "follow_up"
    EXERCISE = "exercise"
    CONFIRMATION = "confirmation"


class Printed(Strict):
    code: str = ""
    label: Wording = {}
    hint: Wording = {}
    beside: bool = False
    # Not on the official form, so printed only when it has a value.
    extra: bool = False


class Field(Printed):
    """Something the sender is asked. "substances.amount" is asked once for each substance."""

    key: str = pydantic.Field(pattern=r"^[a-z][a-z0-9_]*(\.[a-z][a-z0-9_]*)?$")
    type: Type
    ask: Wording = {}
    options: dict[str, Wording] = {}
    unit: str = ""
    units: tuple[str, ...] = ()
    signed: bool = False
    future: bool = False
    part: Literal["date", "time"] | None = None
    marks: str = ""
    required: bool = False
    expected: bool = False
    priority: bool = False
    not_known_box: bool = False
    kinds: tuple[Kind, ...] = ()

    @model_validator(mode="before")
    @classmethod
    def _canonical_type(cls, data: Any) -> Any:
        known = CANONICAL.get(str(data.get("key"))) if isinstance(data, dict) else None
        return {"type": known} | data if known else data

    @model_validator(mode="after")
    def _fits_its_type(self) -> Self:
        if CANONICAL.get(self.key, self.type) is not self.type:
            raise ValueError(f"{self.key} has the type {CANONICAL[self.key]} in every plan")
        if self.type in (Type.RIVER, Type.KM) and self.key not in CANONICAL:
            raise ValueError(f"the type {self.type} is only for river, km, from_km and to_km")
        if bool(self.options) != (self.type in (Type.CHOICE, Type.CHOICES)):
            raise ValueError("a choice needs options, and no other type has them")
        if (wanted := CANONICAL_OPTIONS.get(self.key)) and set(self.options) != wanted:
            raise ValueError(f"the options of {self.key} must be {', '.join(sorted(wanted))}")
        if bool(self.unit) + bool(self.units) > (1 if self.type is Type.NUMBER else 0):
            raise ValueError("only a number has a unit or units, and never both")
        if (self.part or self.future) and self.type is not Type.MOMENT:
            raise ValueError("only a moment has part or future")
        if not self.wording:
            raise ValueError("needs a label or an ask")
        return self

    @property
    def wording(self) -> Wording:
        """What the field is called away from the paper form, where "Date" would say too little."""
        return self.label | self.ask

    @property
    def list_key(self) -> str:
        return self.key.rpartition(".")[0]

    @property
    def name(self) -> str:
        return self.key.rpartition(".")[2]

    @property
    def unit_name(self) -> str:
        return "unit" if self.key == "substances.amount" else f"{self.name}_unit"

    @property
    def qualifier_name(self) -> str:
        return f"{self.name}_qualifier"

    @property
    def names(self) -> tuple[str, ...]:
        """The keys that the answer takes in a report."""
        if self.type is Type.RIVER:
            return (self.name, "water_name", "flows_into")
        if self.type is Type.KM:
            return (self.name, "km_system")
        if self.type is Type.NUMBER:
            return (self.name, self.qualifier_name, *([self.unit_name] if self.units else []))
        return (self.name,)

    def asked_in(self, kind: str) -> bool:
        return not self.kinds or kind in self.kinds


class Shown(Printed):
    shows: Fact


class Quoted(Printed):
    """A field of the incident's report, printed again."""

    about: str
    part: Literal["date", "time"] | None = None


def _ticks_a_box(word: str) -> str:
    if word not in (*Kind, *Outcome, *Mark):
        raise ValueError(f"must be a kind, an outcome or one of {', '.join(Mark)}")
    return word


class Tick(Strict):
    label: Wording
    when: tuple[Annotated[str, AfterValidator(_ticks_a_box)], ...]


class Ticks(Printed):
    ticks: tuple[Tick, ...] = pydantic.Field(min_length=1)


class Caption(Strict):
    caption: Wording


ITEM_KEYS = ("key", "shows", "about", "ticks", "caption")


def _sort_of_item(data: Any) -> str | None:
    keys = dict(data) if isinstance(data, dict | Strict) else {}
    return next((f"<{key}>" for key in ITEM_KEYS if key in keys), None)


Item = Annotated[
    Annotated[Field, Tag("<key>")]
    | Annotated[Shown, Tag("<shows>")]
    | Annotated[Quoted, Tag("<about>")]
    | Annotated[Ticks, Tag("<ticks>")]
    | Annotated[Caption, Tag("<caption>")],
    Discriminator(
        _sort_of_item,
        custom_error_type="unknown_item",
        custom_error_message=f"needs one of these keys: {', '.join(ITEM_KEYS)}",
    ),
]


class Table(Strict):
    """Fixed rows, each of which is asked all of the section's fields."""

    key: str
    label: Wording
    rows: dict[str, str] = pydantic.Field(min_length=1)
    legend: tuple[Wording, ...] = ()
    required: bool = False


class Section(Strict):
    include: str = ""
    code: str = ""
    spoken: str = ""
    title: Wording = {}
    ask: Wording = {}
    new_page: bool = False
    table: Table | None = None
    fields: tuple[Item, ...] = ()

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.include and self.model_fields_set != {"include"}:
            raise ValueError("include stands alone")
        if not self.include and not self.fields:
            raise ValueError("needs fields")
        lists = [field.list_key for field in self.asked]
        if self.table and lists != [self.table.key] * len(self.fields):
            raise ValueError(f"every field of the table needs a key like {self.table.key}.<name>")
        if not self.table and set(lists) - {"", SUBSTANCES}:
            raise ValueError(f"outside a table, only keys of {SUBSTANCES} have a dot")
        for field in self.asked:
            if field.marks and not (field.options and field.marks in [f.name for f in self.asked]):
                raise ValueError(f"{field.key}: only a choice marks, and only a field beside it")
        return self

    @property
    def asked(self) -> list[Field]:
        return [item for item in self.fields if isinstance(item, Field)]

    @property
    def wording(self) -> Wording:
        return self.title | self.ask


class Layout(Strict):
    """One file."""

    cover: str = ""
    banner: tuple[str, ...] = ()
    title: Wording = {}
    sections: tuple[Section, ...] = pydantic.Field(min_length=1)
    closing: Wording = {}
    unverified: bool = False


class Words(Strict):
    """What every form says in the same way."""

    answer_yes: Wording
    answer_no: Wording
    not_known: Wording
    substance: Wording
    changes: Wording
    page: Wording
    unverified: Wording

    @property
    def yes_or_no(self) -> dict[str, Wording]:
        """As the options of a choice."""
        return {"true": self.answer_yes, "false": self.answer_no}


class Form(Strict):
    """A layout with its cover sheet and included sections put in."""

    name: str
    layouts: tuple[Layout, ...]
    words: Words

    @cached_property
    def sections(self) -> list[Section]:
        return [section for layout in self.layouts for section in layout.sections]

    @cached_property
    def fields(self) -> dict[str, Field]:
        return {field.key: field for section in self.sections for field in section.asked}

    @cached_property
    def tables(self) -> dict[str, Table]:
        return {section.table.key: section.table for section in self.sections if section.table}

    @cached_property
    def list_keys(self) -> list[str]:
        return list(dict.fromkeys(f.list_key for f in self.fields.values() if f.list_key))

    def fields_of(self, list_key: str = "") -> list[Field]:
        """The fields of one row of a list; with no key, those of the report itself."""
        return [field for field in self.fields.values() if field.list_key == list_key]

    def section_of(self, field: Field) -> Section:
        return next(s for s in self.sections if any(item is field for item in s.fields))

    def code_of(self, field: Field) -> str:
        """Its own code, "C 3", or else its section's, "(C)"."""
        of_section = self.section_of(field).code
        return field.code or (of_section and f"({of_section})")

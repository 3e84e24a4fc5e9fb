"""A blank form: a Sheet whose empty fields and boxes are named inputs.

Blanks stay in drawers for years, so the names and the stamp never change their meaning:

    km, substances.0.amount    an answer, under its path in the report
    bank.left, odour.unknown   a box of that answer
    observed_at.time           the time of day, where the form asks for it apart from the date
    sent.person, sent.date     a fact of the message
    tick.warning+search        a box that stands for these kinds or marks
    about.river                the incident's report, quoted for the reader
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, tzinfo
from typing import Any, NamedTuple

from alertplan.reading.units import write_unit
from forms_templates import schema
from forms_templates.answers import UNKNOWN
from forms_templates.definitions import confirmation_form, form_for, report_form
from forms_templates.filling import Filler, Report
from forms_templates.headings import Heading, Party
from forms_templates.schema import Fact, Field, Form, Mark, Type
from forms_templates.sheets import Box, Entry, Sheet, one_line
from rivers.models import PlanVersion
from rivers.schema.base import Wording
from rivers.vocabulary import REPORTS, Kind

STAMP = "alertplan"  # the name of the input that says which blank it is
FORMAT = "1"
TICKED = "x"

_CONSTANT = (Fact.SENDER, Fact.PHONE, Fact.FAX)


class Stamp(NamedTuple):
    plan: str
    sender: str
    form: str
    is_exercise: bool

    def __str__(self) -> str:
        use = "exercise" if self.is_exercise else "live"
        return f"{FORMAT} {self.plan} {self.sender} {self.form} {use}"


class Square(Box):
    name: str = ""  # empty if the blank settles it
    called: str = ""  # what it is called away from its place on the paper


class Slot(Entry):
    name: str = ""  # empty if there is nothing to write
    called: str = ""


@dataclass(frozen=True)
class Blank:
    stamp: Stamp
    kinds: tuple[Kind, ...]  # none for the confirmation
    sheet: Sheet

    @property
    def inputs(self) -> dict[str, Slot | Square]:
        groups = (g for part in self.sheet.parts for s in part.sections for g in s.groups)
        found = (each for g in groups for entry in g.entries for each in (entry, *entry.boxes))
        return {each.name: each for each in found if isinstance(each, Slot | Square) and each.name}


def kinds_by_form(version: PlanVersion) -> dict[str, tuple[Kind, ...]]:
    rules = version.plan.procedure.kinds
    names = dict.fromkeys(rule.form for rule in rules.values())
    return {name: tuple(kind for kind in rules if rules[kind].form == name) for name in names}


def blank(
    version: PlanVersion, kinds: Sequence[Kind], *, sender: Party, zone: tzinfo, is_exercise: bool
) -> Blank:
    """The form that these kinds share. With no kinds, the confirmation."""
    procedure = version.plan.procedure
    form = form_for(version, kinds[0]) if kinds else confirmation_form(version)
    is_report = bool(REPORTS & set(kinds))
    settled: set[str] = {Mark.EXERCISE} if is_exercise else set()
    settled |= set() if is_report else {Mark.FOLLOW_UP}
    settled |= set(kinds) if len(kinds) == 1 else set() if kinds else {Mark.CONFIRMATION}
    undecided: set[str] = {*kinds, Mark.FIRST, Mark.FOLLOW_UP} if is_report else {*kinds}
    undecided |= set() if kinds else set(procedure.confirmation.outcomes)

    heading = Heading(
        "", is_exercise, sender.code, "", sender, datetime.fromtimestamp(0, UTC), zone
    )
    facts = {fact: heading.facts[fact] for fact in _CONSTANT}
    filler = _BlankFiller(version, form, heading, facts, settled, {}, {})
    filler.undecided = undecided - settled
    name = procedure.kinds[kinds[0]].name if kinds else procedure.confirmation.name
    stamp = Stamp(version.plan.id, sender.code, form.name, is_exercise)
    return Blank(stamp, tuple(kinds), filler.sheet(name))


def tick_name(when: Sequence[str]) -> str:
    return f"tick.{'+'.join(when)}"


def options_of(form: Form, field: Field) -> dict[str, Wording]:
    """The boxes of a field, by the answer that each gives."""
    options = form.words.yes_or_no if field.type is Type.YES_NO else field.options
    return options | ({UNKNOWN: form.words.not_known} if field.not_known_box else {})


class _BlankFiller(Filler):
    undecided: set[str]

    def _cell(self, column: Field, mark: Field | None, row: Report, prefix: str) -> Entry:
        label = self.say(column.label)
        called = f"{row['name']}: {one_line(label)}"
        return Slot(label=label, name=prefix + column.name, called=called)

    def _entries(
        self, items: Sequence[schema.Item], answers: Report, prefix: str
    ) -> tuple[Entry, ...]:
        return tuple(slot for item in items for slot in self._slots(item, prefix))

    def _slots(self, item: schema.Item, prefix: str) -> Iterator[Slot]:
        assert not isinstance(item, schema.Caption)
        label = self.say(item.label)
        called = f"{item.code} {one_line(label)}".strip()
        content: dict[str, Any] = {"called": called}
        match item:
            case Field():
                wording = one_line(self.say(item.wording))
                called = f"{self.form.code_of(item)} {wording}".strip()
                content = self._asked(item, prefix + item.name, called, item.part)
            case schema.Quoted() if item.about in self.form.fields and item.part == "time":
                content |= {"name": f"{item.about}.time", "unit": self._zones}
            case schema.Quoted():
                quoted = report_form(self.version).fields[item.about]
                path = f"about.{item.about}" + (".time" if item.part == "time" else "")
                content = self._asked(quoted, path, called, item.part)
            case schema.Ticks():
                content["boxes"] = boxes = tuple(map(self._square, item.ticks))
                if item.extra and not any(box.name or box.ticked for box in boxes):
                    return
            case schema.Shown(shows=Fact.RELAYED_FROM):
                return
            case schema.Shown():
                content |= self._fact(item.shows)
        yield Slot(
            code=item.code, label=label, hint=self.say(item.hint), beside=item.beside, **content
        )

    def _asked(self, field: Field, path: str, called: str, part: str | None) -> dict[str, Any]:
        options = options_of(self.form, field)
        is_written = not options.keys() - {UNKNOWN}
        boxes = self._squares(path, called, {} if field.type is Type.LONG_TEXT else options)
        if field.name == "km" or field.name == "to_km":
            systems = {key: system.names for key, system in self.plan.main.km_systems.items()}
            if field.type is Type.KM and len(systems) > 1:
                boxes += self._squares(path.removesuffix(field.name) + "km_system", called, systems)
        unit = ", ".join(map(write_unit, field.units or [field.unit]))
        return {
            "name": path if is_written else "",
            "called": called,
            "boxes": boxes,
            "unit": self._zones if field.type is Type.MOMENT and part != "date" else unit,
            "shape": "text" if field.type is Type.LONG_TEXT else "line",
        }

    def _squares(self, path: str, called: str, options: Mapping[str, Wording]) -> tuple[Box, ...]:
        labels = {key: self.say(wording) or (key,) for key, wording in options.items()}
        return tuple(
            Square(label=label, name=f"{path}.{key}", called=f"{called}: {one_line(label)}")
            for key, label in labels.items()
        )

    def _square(self, tick: schema.Tick) -> Square:
        label, ticked = self.say(tick.label), any(mark in self.marks for mark in tick.when)
        is_open = not ticked and self.undecided.intersection(tick.when)
        name = tick_name(tick.when) if is_open else ""
        return Square(label=label, ticked=ticked, name=name, called=one_line(label))

    def _fact(self, fact: Fact) -> dict[str, Any]:
        if fact is Fact.PAGES:
            return {"shape": "page_count"}
        if fact is Fact.KIND:
            kinds = self.plan.procedure.kinds.items()
            own = [(kind, rule.name) for kind, rule in kinds if rule.form == self.form.name]
            return {"boxes": tuple(self._square(schema.Tick(label=n, when=(k,))) for k, n in own)}
        if value := self.facts.get(fact):
            return {"value": (value,)}
        is_time = fact in (Fact.TIME, Fact.ORIGINAL_TIME)
        return {"name": f"sent.{fact}", "unit": self._zones if is_time else ""}

    @property
    def _zones(self) -> str:
        """Such as "CET/CEST"."""
        seasons = (datetime(2026, month, 1, tzinfo=self.heading.zone) for month in (1, 7))
        return "/".join(dict.fromkeys(moment.strftime("%Z") for moment in seasons))

"""Filling a form: a definition, a heading and a report make a Sheet."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, tzinfo
from itertools import groupby
from typing import Any

from django.utils.translation import gettext as _

from alertplan import languages
from alertplan.reading.units import write_unit
from forms_templates import schema
from forms_templates.answers import is_unknown, rows_of
from forms_templates.changes import compare
from forms_templates.definitions import confirmation_form, form_for, report_form
from forms_templates.headings import Heading as Heading
from forms_templates.headings import Party as Party
from forms_templates.schema import SUBSTANCES, Fact, Field, Form, Mark, Type
from forms_templates.sheets import Box, Change, Entry, Group, Part, Section, Sheet, Words, one_line
from forms_templates.writing import Writer, write_quantity
from rivers.models import PlanVersion
from rivers.places import Place, describe
from rivers.schema.base import Wording
from rivers.vocabulary import REPORTS, Kind
from rivers.wording import translated

Report = Mapping[str, Any]

_SUPERSCRIPT = str.maketrans("0123456789)", "⁰¹²³⁴⁵⁶⁷⁸⁹⁾")


def fill(
    version: PlanVersion,
    heading: Heading,
    report: Report,
    *,
    about: Report | None = None,
    previous: Report | None = None,
) -> Sheet:
    """`about` is the incident's report, and `previous` the version that this one replaces."""
    form = form_for(version, heading.kind)
    about = report if heading.kind in REPORTS else about or {}
    filler = Filler(version, form, heading, heading.facts, heading.marks, report, about)
    if previous is not None:
        filler.changes = compare(form, filler.writer, previous, report)
    return filler.sheet(version.plan.procedure.kinds[Kind(heading.kind)].name)


def fill_confirmation(
    version: PlanVersion,
    heading: Heading,
    *,
    about: Report | None,
    by: Party,
    confirmed_at: datetime,
    zone: tzinfo,
    outcome: str,
) -> Sheet:
    """`heading` is that of the message confirmed; `zone` is the confirming centre's."""
    answer = Heading(
        kind=heading.kind,
        exercise=heading.exercise,
        reference=heading.reference,
        title=heading.title,
        sender=by,
        sent_at=confirmed_at,
        zone=zone,
        to=(heading.sender.code,),
    )
    original = heading.facts
    facts = answer.facts | {
        Fact.ORIGINAL_SENDER: original[Fact.SENDER],
        Fact.ORIGINAL_PERSON: original[Fact.PERSON],
        Fact.ORIGINAL_DATE: original[Fact.DATE],
        Fact.ORIGINAL_TIME: original[Fact.TIME],
    }
    marks = {Mark.CONFIRMATION, Mark.FOLLOW_UP, outcome} | (heading.marks & {Mark.EXERCISE})
    filler = Filler(version, confirmation_form(version), answer, facts, marks, {}, about or {})
    return filler.sheet(version.plan.procedure.confirmation.name)


def essentials(
    version: PlanVersion, kind: str, report: Report, *, about: Report | None = None, zone: tzinfo
) -> list[tuple[str, str]]:
    """Where, what, how much and when, in the active language; before them, a reply's own news."""
    form, incident_form = form_for(version, kind), report_form(version)
    writer = Writer(version.plan, form.words, (languages.active(),), zone)
    own = [f for f in form.fields_of() if (f.required and f.asked_in(kind)) or kind not in REPORTS]
    lines = [(translated(version.plan, f.wording), one_line(writer.write(f, report))) for f in own]

    incident = report if kind in REPORTS else about or {}
    if incident:
        place = Place.from_report(incident)
        where = [incident.get("place"), incident.get("water_name"), describe(version.plan, place)]
        rows = incident.get(SUBSTANCES, [])
        names = ", ".join(row.get("name", _("not known")) for row in rows)
        when = writer.write(incident_form.fields["observed_at"], incident)
        lines += [
            (_("Where"), ", ".join(filter(None, where))),
            (_("What"), names or _("not known")),
            (_("How much"), _amounts(incident_form, rows)),
            (_("When"), one_line(when)),
        ]
    return [(label, value) for label, value in lines if value]


def _amounts(form: Form, rows: Sequence[Report]) -> str:
    asked = form.fields.get("substances.amount")
    if asked is None or not any("amount" in row for row in rows):
        return _("not known")
    amounts = [write_quantity(asked, row) if "amount" in row else _("not known") for row in rows]
    if len(rows) == 1:
        return amounts[0]
    return "; ".join(f"{r.get('name', '?')}: {a}" for r, a in zip(rows, amounts, strict=True))


@dataclass
class Filler:
    version: PlanVersion
    form: Form
    heading: Heading
    facts: Mapping[Fact, str]
    marks: Collection[str]
    report: Report
    about: Report
    changes: dict[str, Change] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.plan = self.version.plan
        self.writer = Writer(self.plan, self.form.words, self.plan.languages, self.heading.zone)
        self.say = self.writer.say

    def sheet(self, name: Wording) -> Sheet:
        words, layouts = self.form.words, self.form.layouts
        return Sheet(
            languages=self.plan.languages,
            kind=self.say(name),
            reference=self.heading.reference,
            title=self.heading.title,
            exercise=self.say(self.plan.procedure.exercise.mark) if self.heading.exercise else (),
            caveat=self.say(words.unverified) if any(x.unverified for x in layouts) else (),
            parts=tuple(self._part(layout, cover=layout is not layouts[-1]) for layout in layouts),
            changes=tuple(self.changes.values()),
            changes_title=self.say(words.changes),
            page_word=self.say(words.page),
        )

    def _part(self, layout: schema.Layout, *, cover: bool) -> Part:
        return Part(
            cover=cover,
            banner=layout.banner,
            title=self.say(layout.title),
            sections=tuple(s for s in map(self._section, layout.sections) if s.groups),
            closing=self.say(layout.closing),
        )

    def _section(self, section: schema.Section) -> Section:
        table = section.table
        groups = self._table_rows(section, table) if table else self._groups(section)
        return Section(
            code=section.code,
            spoken=section.spoken,
            title=self.say(section.title),
            groups=tuple(group for group in groups if group.entries),
            table=bool(table),
            row_label=self.say(table.label) if table else (),
            legend=tuple(map(self.say, table.legend)) if table else (),
            new_page=section.new_page,
        )

    def _groups(self, section: schema.Section) -> Iterator[Group]:
        """A caption starts a group, and each substance has one of its own."""
        caption: Words = ()
        for sort, run in groupby(section.fields, key=_sort_of_run):
            items = list(run)
            if isinstance(last := items[-1], schema.Caption):
                caption = self.say(last.caption)
                continue
            if sort == SUBSTANCES:
                yield from self._substances([item for item in items if isinstance(item, Field)])
            else:
                yield Group(caption=caption, entries=self._entries(items, self.report, ""))
            caption = ()

    def _substances(self, fields: Sequence[Field]) -> Iterator[Group]:
        rows = rows_of(self.form, SUBSTANCES, self.report)
        for index, row in enumerate(rows):
            name = f": {row['name']}" if "name" in row else ""
            caption = f"{one_line(self.say(self.form.words.substance))} {index + 1}{name}"
            entries = self._entries(fields, row, f"{SUBSTANCES}.{index}.")
            yield Group(caption=(caption,) if rows[1:] else (), entries=entries)

    def _table_rows(self, section: schema.Section, table: schema.Table) -> Iterator[Group]:
        marks = {column.marks: column for column in section.asked if column.marks}
        columns = [column for column in section.asked if not column.marks]
        for index, row in enumerate(rows_of(self.form, table.key, self.report)):
            prefix = f"{table.key}.{index}."
            cells = (self._cell(column, marks.get(column.name), row, prefix) for column in columns)
            yield Group(caption=(f"{index + 1}. {table.rows[row['name']]}",), entries=tuple(cells))

    def _cell(self, column: Field, mark: Field | None, row: Report, prefix: str) -> Entry:
        value = self.writer.write(column, row)
        if mark and mark.name in row:
            note = f"{list(mark.options).index(row[mark.name]) + 1})".translate(_SUPERSCRIPT)
            value = tuple(f"{text} {note}" for text in value)
        return Entry(
            key=prefix + column.name,
            label=self.say(column.label),
            value=value,
            changed=any(prefix + f.name in self.changes for f in (column, mark) if f),
        )

    def _entries(
        self, items: Sequence[schema.Item], answers: Report, prefix: str
    ) -> tuple[Entry, ...]:
        entries = []
        for item in items:
            assert not isinstance(item, schema.Caption)
            entry = Entry(
                code=item.code,
                label=self.say(item.label),
                hint=self.say(item.hint),
                beside=item.beside,
                **self._content(item, answers, prefix),
            )
            if entry.says_something or not item.extra:
                entries.append(entry)
        return tuple(entries)

    def _content(self, item: schema.Item, answers: Report, prefix: str) -> dict[str, Any]:
        match item:
            case Field():
                return self._answer(item, answers, prefix + item.name, item.part)
            case schema.Quoted():
                return self._quotation(item)
            case schema.Ticks():
                boxes = (
                    Box(label=self.say(tick.label), ticked=any(m in self.marks for m in tick.when))
                    for tick in item.ticks
                )
                return {"boxes": tuple(boxes)}
            case schema.Shown(shows=Fact.PAGES):
                return {"shape": "page_count"}
            case schema.Shown(shows=Fact.KIND):
                return {"value": self.say(self.plan.procedure.kinds[Kind(self.heading.kind)].name)}
            case schema.Shown() if fact := self.facts.get(item.shows):
                return {"value": (fact,)}
        return {}

    def _quotation(self, item: schema.Quoted) -> dict[str, Any]:
        quoted = report_form(self.version).fields[item.about]
        if not quoted.list_key:
            content = self._answer(quoted, self.about, item.about, item.part)
            return content if self.about is self.report else content | {"changed": False}
        rows = self.about.get(quoted.list_key, [])
        texts = (one_line(self.writer.write(quoted, row, item.part)) for row in rows)
        return {"value": tuple(filter(None, ["; ".join(filter(None, texts))]))}

    def _answer(self, asked: Field, answers: Report, path: str, part: str | None) -> dict[str, Any]:
        words, answer = self.form.words, answers.get(asked.name)
        options: Mapping[Any, Wording] = asked.options
        if asked.type is Type.YES_NO:
            options = {True: words.answer_yes, False: words.answer_no}
        chosen = answer if isinstance(answer, list) else [answer]
        boxes = [Box(label=self.say(text), ticked=key in chosen) for key, text in options.items()]
        unknown = is_unknown(answers, asked.name)
        is_text = asked.type is Type.LONG_TEXT
        if not is_text and (asked.not_known_box or (unknown and options)):
            boxes.append(Box(label=self.say(words.not_known), ticked=unknown))
        in_boxes = any(box.ticked for box in boxes)
        return {
            "key": path,
            "value": () if in_boxes else self.writer.write(asked, answers, part),
            "boxes": tuple(boxes),
            "unit": write_unit(asked.unit),
            "shape": "text" if is_text else "line",
            "changed": path in self.changes,
        }


def _sort_of_run(item: schema.Item) -> str:
    if isinstance(item, schema.Caption):
        return "caption"
    return item.list_key if isinstance(item, Field) else ""

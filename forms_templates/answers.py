"""The two shapes of a report, and how a follow-up is laid over the one before.

Stored, a field that is not known is absent and named in the list "not_known", so that a number
is always a number. Unfolded, it has the value UNKNOWN, which is also how a sender may give it.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from alertplan.reading.names import fold
from forms_templates.schema import Field, Form, Type

Answers = dict[str, Any]

UNKNOWN = "unknown"
NOT_KNOWN = "not_known"


def is_blank(value: object) -> bool:
    return value is None or value == [] or (isinstance(value, str) and not value.strip())


def unfold(report: Mapping[str, Any]) -> Answers:
    """One level: the report itself, or a row of one of its lists."""
    answers = dict(report)
    names = answers.get(NOT_KNOWN) or []
    if isinstance(names, list) and all(isinstance(name, str) for name in names):
        answers.pop(NOT_KNOWN, None)
        answers |= {name: UNKNOWN for name in names if is_blank(answers.get(name))}
    return answers


def is_unknown(answers: Mapping[str, Any], name: str) -> bool:
    return name in answers.get(NOT_KNOWN, ())


def is_answered(answers: Mapping[str, Any], name: str) -> bool:
    return name in answers or is_unknown(answers, name)


def lay_over(fields: Sequence[Field], earlier: Mapping[str, Any], given: Answers) -> Answers:
    """What was given, with the earlier answers that it neither replaces nor makes stale."""
    kept = unfold(earlier)
    for field in fields:
        if field.type is Type.NUMBER and field.name in given:
            kept.pop(field.qualifier_name, None)
        if field.type is Type.KM and field.name in given and given[field.name] != kept.get("km"):
            kept.pop("km_system", None)
    return {name: kept[name] for field in fields for name in field.names if name in kept} | given


def earlier_rows(rows: Sequence[Mapping[str, Any]], earlier: Sequence[Answers]) -> list[int | None]:
    """For each row, the index of the one it updates: by name, or by position if it gives none."""
    free = dict(enumerate(earlier))
    found: list[int | None] = []
    for row in rows:
        name = fold(str(row.get("name") or ""))
        same = (i for i, old in free.items() if name and fold(old.get("name", "")) == name)
        found.append(match := next(same, None))
        if match is not None:
            del free[match]
    return [
        index if "name" not in row and index in free else match
        for index, (row, match) in enumerate(zip(rows, found, strict=True))
    ]


def rows_of(form: Form, list_key: str, report: Mapping[str, Any]) -> list[Answers]:
    """A list as it is printed: every row of a table, and at least one substance."""
    rows: list[Answers] = report.get(list_key, [])
    if list_key not in form.tables:
        return rows or [{}]
    by_name = {row["name"]: row for row in rows}
    return [by_name.get(name, {"name": name}) for name in form.tables[list_key].rows]

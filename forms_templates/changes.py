"""What differs between two versions of a report, as a reader would see it."""

from collections.abc import Iterator, Mapping
from typing import Any

from forms_templates.answers import Answers, earlier_rows, rows_of
from forms_templates.schema import Field, Form
from forms_templates.sheets import Change, one_line
from forms_templates.writing import Writer


def compare(
    form: Form, writer: Writer, previous: Mapping[str, Any], report: Mapping[str, Any]
) -> dict[str, Change]:
    """The changes by their path in the report, in the order of the form."""
    changes = {}
    for field in form.fields.values():
        label = f"{form.code_of(field)} {one_line(writer.say(field.wording))}".lstrip()
        for path, which, old, new in _pairs(form, field, previous, report):
            before, after = (one_line(writer.write(field, answers)) for answers in (old, new))
            if before != after:
                named = f"{label} ({which})" if which else label
                changes[path] = Change(label=named, before=before, after=after)
    return changes


def _pairs(
    form: Form, field: Field, previous: Mapping[str, Any], report: Mapping[str, Any]
) -> Iterator[tuple[str, str, Mapping[str, Any], Mapping[str, Any]]]:
    """For each place where the field occurs: its path, its row's name, and both versions."""
    key = field.list_key
    if not key:
        yield field.key, "", previous, report
        return
    old, new = rows_of(form, key, previous), rows_of(form, key, report)
    pairs = _paired_rows(old, new)
    for index, (before, after) in enumerate(pairs):
        if index >= len(new) and "name" in before and field.name != "name":
            continue  # of a row that is gone, the name says it all
        name = after.get("name") or before.get("name") or str(index + 1)
        which = name if len(pairs) > 1 and field.name != "name" else ""
        yield f"{key}.{index}.{field.name}", which, before, after


def _paired_rows(old: list[Answers], new: list[Answers]) -> list[tuple[Answers, Answers]]:
    """The new rows in order, then those that were removed. A renamed row pairs with a left one."""
    matches = earlier_rows(new, old)
    left = [row for index, row in enumerate(old) if index not in matches]
    pairs = [
        (old[match] if match is not None else left.pop(0) if left else {}, row)
        for match, row in zip(matches, new, strict=True)
    ]
    return pairs + [(row, {}) for row in left]

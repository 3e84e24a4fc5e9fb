"""A sheet as plain text, for the body of a mail. Fields without an answer are left out."""

from collections.abc import Iterator

from forms_templates.sheets import Entry, Section, Sheet, one_line

CHANGED = "★"  # not an arrowhead, which before a number reads as "more than"
NOTHING = "–"
WIDTH = 78


def render_text(sheet: Sheet) -> str:
    exercise = [f"*** {one_line(sheet.exercise)} ***"] if sheet.exercise else []
    blocks = [
        [one_line(sheet.kind), *exercise, *filter(None, [sheet.title, sheet.reference])],
        list(_changes(sheet)),
        *(list(_section(section)) for section in sheet.telling),
        [one_line(sheet.caveat)] if sheet.caveat else [],
        exercise,
    ]
    return "\n\n".join("\n".join(block) for block in blocks if block) + "\n"


def _changes(sheet: Sheet) -> Iterator[str]:
    if sheet.changes:
        yield from _underlined(f"{CHANGED} {one_line(sheet.changes_title)}")
    for change in sheet.changes:
        before, after = change.before or NOTHING, change.after or NOTHING
        gap = " " if len(before + after) < WIDTH and "\n" not in before + after else "\n"
        yield from _labelled(change.label, f"{before}{gap}→ {after}")


def _section(section: Section) -> Iterator[str]:
    if heading := f"{section.mark} {one_line(section.title)}".strip():
        yield from _underlined(heading)
    for group in section.telling:
        if group.caption:
            yield f"[{one_line(group.caption)}]"
        for entry in group.telling:
            yield from _entry(entry)
    yield from map(one_line, section.legend)


def _entry(entry: Entry) -> Iterator[str]:
    label = " ".join(filter(None, [CHANGED * entry.changed, entry.code, one_line(entry.label)]))
    answers = [one_line(answer) for answer in entry.answers] or [NOTHING]
    if entry.boxes and not entry.label:
        yield from (f"{label} [x] {answer}".lstrip() for answer in answers)
    else:
        yield from _labelled(label, "\n".join(answers))


def _labelled(label: str, value: str) -> Iterator[str]:
    lines = value.splitlines()
    if label and len(lines) == 1 and len(label + value) < WIDTH:
        yield f"{label}: {value}"
        return
    if label:
        yield f"{label}:"
    # Indented, so that no line of people's text can pass for a field of the form.
    yield from (f"    {line}".rstrip() for line in lines)


def _underlined(heading: str) -> list[str]:
    return [heading, "-" * min(len(heading), WIDTH)]

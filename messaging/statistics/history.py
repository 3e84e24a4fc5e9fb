"""Earlier years from a spreadsheet."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from hashlib import sha256
from typing import IO, Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from alertplan.centres.models import Centre, Person
from alertplan.centres.permissions import require
from alertplan.reading.names import fold
from alertplan.tables.problems import Problems
from alertplan.tables.reader import Column, Table
from messaging.models import Incident
from messaging.statistics import classifying, history_rows
from messaging.statistics.models import Case, Cause, new_stamp
from rivers.schema.plan import Plan

# On SQLite, no warning can be stored while these are.
MAX_ROWS = 10_000
REQUIRED = ("date", "kind")
MOST_NAMED = 30

Values = dict[str, Any]


@dataclass
class Imported:
    new: int = 0
    changed: int = 0
    unchanged: int = 0
    removed: int = 0
    merged: int = 0
    uncounted: int = 0
    filed_here: int = 0
    by_year: dict[int, int] = field(default_factory=dict)
    columns: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def as_json(self) -> dict[str, Any]:
        return vars(self)

    def as_lines(self) -> list[str]:
        remarks = {
            _("Removed, since the file no longer has them: %d"): self.removed,
            _("Rows that repeat an incident's reference, and count with it: %d"): self.merged,
            _("Rows that are no incidents, such as exercises and all-clears: %d"): self.uncounted,
            _("Rows that were filed here, and are counted already: %d"): self.filed_here,
        }
        return [
            _("New: %(new)d. Changed: %(changed)d. Known already: %(unchanged)d.") % vars(self),
            ", ".join(f"{year}: {count}" for year, count in self.by_year.items()),
            *(text % count for text, count in remarks.items() if count),
            *self.notes,
        ]


def require_permission(plan: Plan, person: Person) -> None:
    is_ours = person.is_secretariat and person.centre is not None and person.centre.plan == plan.id
    require(is_ours or person.is_operator, _("Only the secretariat imports earlier years."))


def match_columns(file: IO[bytes], encoding: str = "") -> tuple[list[str], dict[str, str]]:
    """The file's headings, and for each of our columns the one that seems to be it."""
    table = Table(file, history_rows.columns(), encoding=encoding)
    header = max(table.headers, key=lambda header: len(header.known))
    matched = {key: header.headings[position] for key, position in header.known.items()}
    return list(dict.fromkeys(filter(None, header.headings))), matched


def import_history(
    file: IO[bytes],
    *,
    plan: Plan,
    columns: Mapping[str, str] | None = None,
    replace: bool = False,
    dry_run: bool = False,
    encoding: str = "",
    by: Person,
) -> Imported:
    """`columns` names the heading of any of ours, or "" to leave it out."""
    require_permission(plan, by)
    headings, matched = match_columns(file, encoding)
    chosen = _chosen(headings, matched, columns or {})
    table = Table(file, [Column(h, required=True) for h in chosen.values()], encoding=encoding)
    problems = Problems()
    reader = history_rows.RowReader(plan, chosen, problems)
    rows = []
    for count, row in enumerate(table.rows(problems), start=1):
        if count > MAX_ROWS:
            raise ValidationError(_("The table has more than %d rows. Split it.") % MAX_ROWS)
        if values := reader.read(row):
            rows.append(values)
    problems.refuse_if_any()

    imported = Imported(uncounted=reader.uncounted, columns=chosen, notes=table.notes)
    for text, names in (
        (_("These columns were not read: %s"), set(headings) - set(chosen.values())),
        (_("Not in the plan, and kept as written, or as the cause “other”: %s"), reader.unlisted),
    ):
        if names:
            imported.notes.append(text % ", ".join(sorted(names)[:MOST_NAMED]))
    incidents = _incidents(rows, plan, imported)
    if dry_run:
        _compare(incidents, _earlier(plan), plan, imported, replace=replace)
    else:
        _store(incidents, plan, imported, replace=replace)
    return imported


def _chosen(
    headings: list[str], matched: Mapping[str, str], asked: Mapping[str, str]
) -> dict[str, str]:
    by_name = {fold(heading): heading for heading in headings} | {h: h for h in headings}
    given = {}
    for key, typed in asked.items():
        words = {"typed": typed, "headings": ", ".join(headings)}
        if typed and typed not in by_name and fold(typed) not in by_name:
            raise ValidationError(
                _("The file has no column “%(typed)s”. It has: %(headings)s.") % words
            )
        given[key] = typed and (by_name.get(typed) or by_name[fold(typed)])
    guessed = {key: heading for key, heading in matched.items() if heading not in given.values()}
    chosen = {key: heading for key, heading in (guessed | given).items() if heading}
    if missing := [history_rows.LABELS[key] for key in REQUIRED if key not in chosen]:
        refusal = _("Say which column holds “%(key)s”. The file has: %(headings)s.")
        raise ValidationError(
            [refusal % {"key": label, "headings": ", ".join(headings)} for label in missing]
        )
    return chosen


def _incidents(rows: Iterable[Values], plan: Plan, imported: Imported) -> dict[str, Values]:
    """By import key. Rows of one year and centre with one reference are one incident."""
    real = Incident.objects.filter(plan_id=plan.id, is_exercise=False)
    filed = set(real.values_list("reference", flat=True))
    incidents: dict[str, Values] = {}
    seen: Counter[str] = Counter()
    for row in sorted(rows, key=lambda row: row["day"]):
        if row["reference"] in filed:
            imported.filed_here += 1
            continue
        if row["reference"]:
            identity = f"{row['day'].year}|{row['centre']}|{row['reference']}"
        else:
            alike = "|".join(str(row[key]) for key in ("day", "centre", "river", "title"))
            seen[alike] += 1
            identity = f"{alike}|{seen[alike]}"
        key = sha256(identity.encode()).hexdigest()
        imported.merged += key in incidents
        incidents[key] = _merged(incidents[key], row) if key in incidents else row
    return incidents


def _merged(first: Values, later: Values) -> Values:
    added = {key: value for key, value in later.items() if first[key] in ("", None, Cause.UNKNOWN)}
    if "substance" in added:
        added["group"] = later["group"]
    added["kind"] = classifying.gravest([first["kind"], later["kind"]])
    return first | added | {"was_searched": first["was_searched"] or later["was_searched"]}


def _earlier(plan: Plan) -> QuerySet[Case]:
    return Case.objects.filter(plan_id=plan.id, source=Case.Source.IMPORTED)


@transaction.atomic
def _store(
    incidents: Mapping[str, Values], plan: Plan, imported: Imported, *, replace: bool
) -> None:
    # One import of a plan at a time.
    Centre.objects.select_for_update(no_key=True).get(plan=plan.id, code=plan.secretariat)
    earlier = _earlier(plan).select_for_update()
    to_write, to_remove = _compare(incidents, earlier, plan, imported, replace=replace)
    fields = [field.name for field in Case._meta.concrete_fields if not field.primary_key]
    Case.objects.bulk_create(
        to_write, 500, update_conflicts=True, unique_fields=["id"], update_fields=fields
    )
    Case.objects.filter(pk__in=to_remove).delete()


def _compare(
    incidents: Mapping[str, Values],
    earlier: Iterable[Case],
    plan: Plan,
    imported: Imported,
    *,
    replace: bool,
) -> tuple[list[Case], list[int]]:
    """The cases that are new or changed, and the ids of those to remove. It stores nothing."""
    known = {case.import_key: case for case in earlier}
    to_write = []
    for key, values in incidents.items():
        case = known.pop(key, None) or Case(
            plan_id=plan.id, source=Case.Source.IMPORTED, import_key=key
        )
        before = dict(vars(case))
        case.take(**values, year=values["day"].year, last_year=values["day"].year)
        if vars(case) != before:
            case.stamp = new_stamp()
            to_write.append(case)
    imported.by_year = dict(Counter(values["day"].year for values in incidents.values()))
    to_remove = [case.pk for case in known.values() if replace and case.year in imported.by_year]
    imported.new = sum(case.pk is None for case in to_write)
    imported.changed, imported.removed = len(to_write) - imported.new, len(to_remove)
    imported.unchanged = len(incidents) - len(to_write)
    return to_write, to_remove

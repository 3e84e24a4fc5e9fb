"""Loading an export of Rigoletto, the German register of water hazard classes."""

import hashlib
import json
import re
from dataclasses import dataclass, field
from typing import IO, Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from alertplan.reading.names import fold
from alertplan.reading.substances import read_cas
from alertplan.tables.problems import Problems
from alertplan.tables.reader import Column, Progress, Row, Table
from rivers.substances.lists import cas_key
from rivers.substances.models import MAX_KEY_LENGTH, MAX_NAME_LENGTH, RegisterEntry, SearchKey

MAX_ENTRIES = 100_000

COLUMNS = [
    Column("Kennnummer", ("Kenn-Nr", "Kennummer"), required=True),
    Column("Einstufungsbezeichnung", required=True),
    Column("EinstufungsbezeichnungEnglisch"),
    Column("Stoffname"),
    Column("CAS_Nr", ("CAS", "CAS-Nummer")),
    Column("Synonym", ("Synonyme",)),
    Column("WGK", ("Wassergefährdungsklasse",), required=True),
]
# "awg" is "generally hazardous to water", which is no class.
_CLASSES = {"1": "1", "2": "2", "3": "3", "nwg": "none", "nwgs": "none", "awg": "", "": ""}


@dataclass
class _Given:
    """The rows of one substance. The export may have one for each synonym."""

    number: str
    names: dict[str, str]
    hazard_class: str
    cas: str
    keys: set[str] = field(default_factory=set)

    @property
    def digest(self) -> str:
        return hashlib.sha256(json.dumps(vars(self), default=sorted).encode()).hexdigest()


@dataclass(frozen=True)
class Loaded:
    substances: int
    new: int
    changed: int
    without_class: int
    notes: list[str]

    def as_json(self) -> dict[str, Any]:
        return vars(self) | {"unchanged": self.substances - self.new - self.changed}

    def as_lines(self) -> list[str]:
        counts = _("Substances: %(substances)d. New: %(new)d. Changed: %(changed)d.")
        without = _("Without a class, and so counted as class 3: %d")
        return [counts % vars(self), without % self.without_class, *self.notes]


def import_register(
    file: IO[bytes], *, dry_run: bool = False, encoding: str = "", progress: Progress | None = None
) -> Loaded:
    """Replace what is stored under each number in the file. Other numbers stay."""
    table = Table(file, COLUMNS, encoding=encoding)
    given = {substance.digest: substance for substance in _read(table, progress)}
    numbers = {substance.number for substance in given.values()}
    stored = dict(RegisterEntry.objects.values_list("digest", "number"))
    fresh = {digest: substance for digest, substance in given.items() if digest not in stored}
    outdated = [d for d, number in stored.items() if number in numbers and d not in given]
    if not dry_run:
        _store(fresh, outdated)
    replaced = {stored[digest] for digest in outdated}
    changed = sum(substance.number in replaced for substance in fresh.values())
    return Loaded(
        substances=len(given),
        new=len(fresh) - changed,
        changed=changed,
        without_class=sum(not substance.hazard_class for substance in given.values()),
        notes=table.notes,
    )


def _read(table: Table, progress: Progress | None) -> list[_Given]:
    problems = Problems()
    substances: dict[tuple[str, ...], _Given] = {}
    for row in table.rows(problems, progress):
        if not (read := _read_row(row, problems)):
            continue
        first = substances.setdefault((read.number, read.cas, read.names["de"]), read)
        first.keys |= read.keys
        if first.hazard_class != read.hazard_class:
            cause = _("An earlier row gives this substance another class.")
            problems.add(row.problem(cause, "WGK"))
        if len(substances) > MAX_ENTRIES:
            raise ValidationError(_("The file has more than %d substances.") % MAX_ENTRIES)
    problems.refuse_if_any()
    return list(substances.values())


def _read_row(row: Row, problems: Problems) -> _Given | None:
    before = problems.count
    classified = row["Einstufungsbezeichnung"]
    name, english = row["Stoffname"] or classified, row["EinstufungsbezeichnungEnglisch"]
    if not re.fullmatch("[0-9]{1,20}", row["Kennnummer"]):
        problems.add(row.problem(_("“%s” is not a number.") % row["Kennnummer"][:40], "Kennnummer"))
    if not fold(name) or max(len(name), len(english)) > MAX_NAME_LENGTH:
        cause = _("Give a name of up to %d characters.") % MAX_NAME_LENGTH
        problems.add(row.problem(cause, "Einstufungsbezeichnung"))
    hazard_class = _CLASSES.get(re.sub(r"^wgk|[.,]0$|[ .]", "", row["WGK"].lower()))
    if hazard_class is None:
        cause = _("“%s” is not a class. Give 1, 2, 3, nwg or awg.") % row["WGK"][:40]
        problems.add(row.problem(cause, "WGK"))
    try:
        numbers = [read_cas(part) for part in re.findall(r"[^;,\s]*\w[^;,\s]*", row["CAS_Nr"])]
    except ValidationError as refusal:
        problems.add(row.problem(refusal, "CAS_Nr"))
    if hazard_class is None or problems.count > before:
        return None

    # The English name is that of the whole group, where the substance is only one of it.
    names = {"de": name} | ({"en": english} if english and name == classified else {})
    called = [name, classified, english, *re.split("[;\n]", row["Synonym"])]
    keys = {fold(text)[:MAX_KEY_LENGTH] for text in called} - {""} | set(map(cas_key, numbers))
    number = str(int(row["Kennnummer"]))
    return _Given(number, names, hazard_class, next(iter(numbers), ""), keys)


@transaction.atomic
def _store(fresh: dict[str, _Given], outdated: list[str]) -> None:
    for start in range(0, len(outdated), 500):
        RegisterEntry.objects.filter(digest__in=outdated[start : start + 500]).delete()
    entries = RegisterEntry.objects.bulk_create(
        (
            RegisterEntry(
                number=s.number, names=s.names, hazard_class=s.hazard_class, cas=s.cas, digest=key
            )
            for key, s in fresh.items()
        ),
        batch_size=2000,
    )
    SearchKey.objects.bulk_create(
        (
            SearchKey(entry_id=entry.pk, key=key)
            for entry in entries
            for key in fresh[entry.digest].keys
        ),
        batch_size=2000,
    )

"""Taking values in. The API, the page and the command all come here."""

from collections.abc import Callable, Iterable, Iterator
from datetime import datetime, timedelta
from functools import cache
from itertools import islice
from typing import IO

from django.db import transaction
from django.utils.translation import gettext as _

from alertplan.centres.models import Person
from alertplan.centres.permissions import may_file, require
from alertplan.tables.problems import Problems
from alertplan.tables.reader import Progress
from messaging.measurements import alerts, values
from messaging.measurements.entries import UNDER, BadEntry, Entry, EntryReader, Reading, Unknown
from messaging.measurements.findings import Findings
from messaging.measurements.lab_files import LabFile
from messaging.measurements.models import Batch, Station, Unmatched, Value
from rivers.schema.plan import Plan
from rivers.thresholds.limits import exceeds

ABANDONED_AFTER = timedelta(days=1)
UNMATCHED_KEPT_FOR = timedelta(days=30)


def may_deliver(person: Person, plan_id: str) -> bool:
    """Whoever may send a message, and for any station: one laboratory serves several centres."""
    if person.centre is None:
        return person.is_operator
    return person.centre.plan == plan_id and may_file(person)


def require_deliverer(person: Person, plan: Plan) -> None:
    require(may_deliver(person, plan.id), _("An observer does not deliver measurements."))


def may_take_back(person: Person, batch: Batch) -> bool:
    is_ours = batch.by is not None and batch.by.centre_id == person.centre_id
    return may_deliver(person, batch.plan) and (is_ours or person.is_secretariat)


def import_file(
    file: IO[bytes],
    plan: Plan,
    *,
    name: str,
    by: Person,
    now: datetime,
    dry_run: bool = False,
    station: str = "",
    time_zone: str = "",
    decimal_mark: str = "",
    encoding: str = "",
    progress: Progress | None = None,
) -> Findings:
    lab_file = LabFile(file, station=station, zone=time_zone, encoding=encoding)
    problems = Problems()
    findings = take_in(
        lab_file.entries(problems, progress),
        plan,
        by=by,
        now=now,
        dry_run=dry_run,
        file_name=name,
        problems=problems,
        decimal_mark=cache(lambda: decimal_mark or lab_file.decimal_mark()),
    )
    findings.notes += lab_file.table.notes
    return findings


def take_in(
    entries: Iterable[Entry],
    plan: Plan,
    *,
    by: Person,
    now: datetime,
    dry_run: bool = False,
    file_name: str = "",
    problems: Problems | None = None,
    decimal_mark: Callable[[], str] = str,
) -> Findings:
    """Store all of the values and alert where one asks for it, or raise BadRows and store none."""
    require_deliverer(by, plan)
    problems = Problems() if problems is None else problems
    findings = Findings(alerts.recent_since(plan, now))
    reader = EntryReader(plan, now=now, decimal_mark=decimal_mark)
    readings = _readings(entries, reader, findings, problems)
    batch = Batch(plan=plan.id, file_name=file_name[-255:], by_id=by.pk, received_at=now)
    stations: set[Station] = set()
    if not dry_run:
        _erase_abandoned(now)
        batch.save()
    try:
        while chunk := list(islice(readings, values.CHUNK)):
            if problems:
                continue  # only to name the other bad rows
            stations.update(reading.station for reading in chunk)
            new = values.not_yet_stored(chunk, batch)
            findings.new += len(new)
            if not dry_run:
                Value.objects.bulk_create(new)
        problems.refuse_if_any()
    except Exception:
        if not dry_run:
            values.erase(batch)
        raise
    if not dry_run:
        _put_in_force(batch, stations, findings, plan, now)
    return findings


def take_back(batch: Batch, *, by: Person) -> None:
    """Its values no longer count. An alert that they raised still has to be acknowledged."""
    require(
        may_take_back(by, batch),
        _("Only the centre that delivered the values, or the secretariat, takes them back."),
    )
    Batch.objects.filter(pk=batch.pk, is_in_force=True).update(is_in_force=False, taken_back_by=by)


def _readings(
    entries: Iterable[Entry], reader: EntryReader, findings: Findings, problems: Problems
) -> Iterator[Reading]:
    last_problem = None
    for entry in entries:
        try:
            read = reader.read(entry)
        except BadEntry as bad:
            if bad.problem != last_problem:  # a row's bad time is that of each of its columns
                problems.add(last_problem := bad.problem)
            continue
        if read is None:
            findings.without_number += 1
        elif isinstance(read, Unknown):
            findings.add_unknown(read, entry)
        else:
            findings.values += 1
            findings.under_detection_limit += read.number.qualifier in UNDER
            if exceeds(read.threshold.limit, read.number):
                findings.add_exceedance(read)
            yield read


@transaction.atomic
def _put_in_force(
    batch: Batch, stations: set[Station], findings: Findings, plan: Plan, now: datetime
) -> None:
    """The values and their alerts appear together, or neither does."""
    touched = Station.objects.filter(pk__in=[station.pk for station in stations])
    # Of two deliveries at once, the second must see the episode that the first opens.
    locked = list(touched.select_for_update(no_key=True))
    touched.update(last_received_at=now)
    if findings.new:
        batch.size, batch.is_in_force, findings.batch = findings.new, True, batch.pk
        batch.save()
    else:
        batch.delete()
    alarming = {(e.station.pk, e.threshold.parameter) for e in findings.exceedances if e.is_recent}
    for station in locked:
        parameters = {parameter for pk, parameter in alarming if pk == station.pk}
        findings.alerts += alerts.review(station, parameters, plan, now=now)
    _remember_unmatched(findings, plan, now)


def _remember_unmatched(findings: Findings, plan: Plan, now: datetime) -> None:
    Unmatched.objects.bulk_create(
        [
            Unmatched(plan=plan.id, kind=s.kind, name=s.name, example=s.example, seen_at=now)
            for s in sorted(findings.strangers, key=lambda s: (s.kind, s.name))
        ],
        update_conflicts=True,
        unique_fields=["plan", "kind", "name"],
        update_fields=["example", "seen_at"],
    )


def _erase_abandoned(now: datetime) -> None:
    """What an import left behind that was interrupted."""
    for batch in Batch.objects.filter(size=0, received_at__lt=now - ABANDONED_AFTER):
        values.erase(batch)
    Unmatched.objects.filter(seen_at__lt=now - UNMATCHED_KEPT_FOR).delete()

"""Contacts from a spreadsheet, with a row for each contact or for each centre."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import IO, Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from alertplan.centres import contacts
from alertplan.centres.models import Centre, Channel, Contact, Person
from alertplan.reading.names import fold
from alertplan.tables.problems import Problems
from alertplan.tables.reader import Column, Row, Table
from messaging import circulars

# On SQLite, no warning can be stored while these are.
MAX_ADDRESSES = 1000
NAMES: dict[str, tuple[str, ...]] = {
    Channel.EMAIL: ("mail", "e-mail address", "E-Mail-Adresse", "courriel"),
    Channel.FAX: ("Telefax", "télécopie"),
    Channel.SMS: ("mobile", "Mobil", "Handy", "portable"),
    Channel.MMS: (),
    Channel.VOICE: ("telephone", "phone", "tel", "Telefon", "telefoon"),
}
COLUMNS = [
    Column("centre", ("center", "code", "Zentrale", "centrála", "centrum"), required=True),
    Column("channel", ("Kanal", "canal", "kanaal")),
    Column("address", ("number", "Adresse", "Nummer", "numéro", "adres", "adresa")),
    Column("label", ("Bezeichnung", "libellé", "omschrijving", "popis")),
    Column("rank", ("Rang", "pořadí")),
    *(Column(str(channel), names) for channel, names in NAMES.items()),
]
_CHANNELS = {fold(name): channel for channel, names in NAMES.items() for name in (channel, *names)}


@dataclass
class Imported:
    added: list[str] = field(default_factory=list)
    switched_off: list[str] = field(default_factory=list)
    ranked: list[str] = field(default_factory=list)
    unchanged: int = 0
    unreachable: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def as_json(self) -> dict[str, Any]:
        return vars(self)

    def as_lines(self) -> list[str]:
        counts = {"new": len(self.added), "off": len(self.switched_off), "same": self.unchanged}
        lines = [
            _("New: %(new)d. Switched off: %(off)d. Known already: %(same)d.") % counts,
            *(_("New: %s") % contact for contact in self.added),
            *(_("Switched off: %s") % contact for contact in self.switched_off),
            *(_("New rank: %s") % contact for contact in self.ranked),
            *self.notes,
        ]
        if self.unreachable:
            warning = _("No channel that is set up reaches these, so they cannot be warned: %s")
            lines.append(warning % ", ".join(self.unreachable))
        return lines


def import_contacts(
    file: IO[bytes],
    *,
    plan: str,
    replace: bool = False,
    dry_run: bool = False,
    encoding: str = "",
    by: Person,
) -> Imported:
    """With `replace`, a centre in the file keeps only the contacts there, and its webhooks."""
    table, problems = Table(file, COLUMNS, encoding=encoding), Problems()
    imported = Imported(notes=table.notes + _unread_columns(table))
    rows = list(_limited(table.rows(problems)))
    centres = list(Centre.objects.filter(plan=plan, is_active=True))
    with transaction.atomic():
        listed: dict[int, Row] = {}
        for row in rows:
            if centre := _centre_of(row, centres, problems):
                listed |= dict.fromkeys(_store_row(row, centre, imported, problems, by), row)
        if replace and not problems:
            _switch_off_the_rest(listed, imported, problems, by)
        problems.refuse_if_any()

        members = circulars.members(plan).prefetch_related("contacts")
        imported.unreachable = [one.code for one in members if not contacts.is_reached(one)]
        transaction.set_rollback(dry_run)
    return imported


def _limited(rows: Iterator[Row]) -> Iterator[Row]:
    count = 0
    for row in rows:
        count += len(list(_ways(row))) or 1
        if count > MAX_ADDRESSES:
            refusal = _("The table has more than %d addresses. Split it.")
            raise ValidationError(refusal % MAX_ADDRESSES)
        yield row


def _centre_of(row: Row, centres: list[Centre], problems: Problems) -> Centre | None:
    """Typed with a space, R 5 means R5, unless a service has a code such as R-5."""
    typed = row["centre"]
    fitting = [centre for centre in centres if centre.code.casefold() == typed.casefold()]
    fitting = fitting or [centre for centre in centres if fold(centre.code) == fold(typed)]
    if len(fitting) == 1:
        return fitting[0]
    refusal = _("“%(code)s” is no centre of this plan. Choose from: %(known)s.")
    words = {"code": typed[:40], "known": ", ".join(centre.code for centre in fitting or centres)}
    problems.add(row.problem(refusal % words, "centre"))
    return None


def _unread_columns(table: Table) -> list[str]:
    unread = {h.headings[position] for h in table.headers for position in h.others} - {""}
    return [_("These columns were not read: %s") % ", ".join(sorted(unread))] if unread else []


def _store_row(
    row: Row, centre: Centre, imported: Imported, problems: Problems, by: Person
) -> Iterator[int]:
    """Gives the ids of the row's contacts."""
    ways = list(_ways(row))
    if not ways:
        problems.add(row.problem(_("This row has no address or number.")))
    for column, channel, address in ways:
        try:
            yield _store(centre, _channel(channel), address, row, imported, by).pk
        except PermissionDenied as refusal:
            problems.add(row.problem(str(refusal), "centre"))
        except ValidationError as refusal:
            name = next(iter(getattr(refusal, "error_dict", ())), "address")
            problems.add(row.problem(refusal, column if name == "address" else name))


def _ways(row: Row) -> Iterator[tuple[str, str, str]]:
    """Column, channel and address. Beside the channels' own columns, an address is a street's."""
    cells = [("address", row["channel"])] if "channel" in row else []
    for column, channel in [*cells, *((str(name), str(name)) for name in NAMES)]:
        for address in filter(str.strip, re.split(r"[;,\r\n]", row[column])):
            yield column, channel, address


def _channel(typed: str) -> str:
    if fold(typed) not in _CHANNELS:
        choices = {"channels": ", ".join(NAMES)}
        raise ValidationError({"channel": _("Choose one of: %(channels)s.") % choices})
    return _CHANNELS[fold(typed)]


def _store(
    centre: Centre, channel: str, typed: str, row: Row, imported: Imported, by: Person
) -> Contact:
    contacts.require_management(centre, by)
    address, rank = contacts.read_address(channel, typed), _rank(row["rank"])
    known = centre.contacts.filter(channel=channel, address__iexact=address, is_active=True).first()
    if known is None:
        new = contacts.add_contact(
            centre, channel=channel, address=address, label=row["label"], rank=rank or 1, by=by
        )
        imported.added.append(f"{centre.code} {new}")
        return new
    imported.unchanged += 1
    if rank and rank != known.rank:
        contacts.rank_contact(known, rank, by=by)
        imported.ranked.append(f"{centre.code} {known}: {rank}")
    return known


def _rank(typed: str) -> int | None:
    if whole := re.fullmatch(r"0*([1-9][0-9]?)([.,]0*)?", typed):
        return int(whole[1])
    if typed:
        limit = {"limit": contacts.MAX_RANK}
        raise ValidationError({"rank": _("A rank is a number from 1 to %(limit)d.") % limit})
    return None


def _switch_off_the_rest(
    listed: dict[int, Row], imported: Imported, problems: Problems, by: Person
) -> None:
    rows = {c.centre_id: listed[c.pk] for c in Contact.objects.filter(pk__in=listed)}
    rest = Contact.objects.filter(centre__in=rows, channel__in=NAMES, is_active=True)
    for contact in rest.exclude(pk__in=listed):
        try:
            contacts.switch_contact(contact, on=False, by=by)
            imported.switched_off.append(f"{contact.centre.code} {contact}")
        except ValidationError as refusal:
            problems.add(rows[contact.centre_id].problem(refusal))

"""An incident's whole file as one zip, readable with no alertplan."""

import json
import zipfile
from collections.abc import Callable, Iterator
from datetime import datetime
from hashlib import sha256
from typing import IO, Any

from django.core.serializers.json import DjangoJSONEncoder
from django.utils import timezone
from django.utils.text import get_valid_filename
from django.utils.translation import gettext as _

from alertplan.centres.models import Person
from alertplan.centres.permissions import require
from alertplan.tables.writing import Worksheet, write_csv
from forms_templates.renderings.pdf import RenderingFailed, render_report
from forms_templates.renderings.text import render_text
from messaging import access, journal, wording
from messaging.debriefing import summaries
from messaging.delivery import documents
from messaging.models import Attachment, Confirmation, Document, Incident, Message
from messaging.pages import journal_paper

FORMAT = 1

File = tuple[str, bytes]


def write_archive(incident: Incident, to: IO[bytes], *, by: Person, now: datetime) -> None:
    """It ends with SHA256SUMS. A PDF that cannot be made is replaced by a note that says so."""
    access.incident(by, incident.pk)
    require(access.oversees(by), _("Only the secretariat exports an incident's whole file."))
    sums = []
    with zipfile.ZipFile(to, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in _files(incident, by, now):
            archive.writestr(name, content)
            sums.append(f"{sha256(content).hexdigest()}  {name}\n")
        archive.writestr("SHA256SUMS", "".join(sums))


def _files(incident: Incident, by: Person, now: datetime) -> Iterator[File]:
    messages = list(incident.messages.select_related("sender", "document"))
    folders = {m.pk: f"messages/{n:03}-{m.kind}-{m.sender.code}" for n, m in enumerate(messages, 1)}
    for message in messages:
        yield from _of_message(message, folders[message.pk])
    attached = Attachment.objects.filter(messages__incident=incident).distinct()
    for file in attached:
        content = Attachment.objects.values_list("content", flat=True).get(pk=file.pk)
        yield _attachment_name(file), bytes(content)

    context = journal_paper.context_of(incident, by=by, now=now)
    yield _pdf("journal", lambda: render_report(journal_paper.TEMPLATE, context))
    yield "journal.csv", write_csv(_journal_sheet(incident, by))
    for centre, entries in summaries.standings(incident, by):
        if entries:
            versions = (
                [f"{e.recorded_at:%Y-%m-%d} {e.person_name}", journal.describe(e)] for e in entries
            )
            yield f"summaries/{centre.code}.txt", wording.paragraphs(*versions).encode()

    index = wording.about_incident(incident) | {
        "format": FORMAT,
        "opened_at": incident.opened_at,
        "closed_at": incident.closed_at,
        "ending": incident.ending,
        "exported_at": now,
        "messages": [_indexed(message, folders) for message in messages],
    }
    text = json.dumps(index, cls=DjangoJSONEncoder, ensure_ascii=False, indent=2)
    yield "incident.json", text.encode()


def _of_message(message: Message, folder: str) -> Iterator[File]:
    yield from _form(message.document, f"{folder}/form")
    confirmations = Confirmation.objects.filter(recipient__message=message)
    for number, given in enumerate(confirmations.select_related("recipient__centre"), start=1):
        name = f"{folder}/confirmation-{number:02}-{given.recipient.centre.code}"
        yield from _form(given.document, name)


def _form(document: Document, name: str) -> Iterator[File]:
    yield _pdf(name, lambda: documents.pdf_of(document))
    yield f"{name}.txt", render_text(document.sheet).encode()


def _pdf(name: str, render: Callable[[], bytes]) -> File:
    try:
        return f"{name}.pdf", render()
    except RenderingFailed as error:
        return f"{name}.pdf-missing.txt", str(error).encode()


def _attachment_name(file: Attachment) -> str:
    return f"attachments/{get_valid_filename(f'{file.pk}-{file.name}')}"


def _journal_sheet(incident: Incident, by: Person) -> Worksheet:
    header = [_("No."), _("Time"), _("Time zone"), _("Centre"), _("Person"), _("Entry")]
    rows = [
        (entry.pk, at, at.tzname(), entry.centre.code, entry.person_name, journal.describe(entry))
        for entry in access.journal(by, incident)
        if (at := timezone.localtime(entry.happened_at))
    ]
    return Worksheet("", header, rows)


def _indexed(message: Message, folders: dict[int, str]) -> dict[str, Any]:
    recipients = message.recipients.values(
        "role", "confirm_by", "confirmed_at", "repeats", "centre__code"
    )
    return {
        "folder": folders[message.pk],
        "kind": message.kind,
        "sender": message.sender.code,
        "author": message.author_name,
        "sent_at": message.sent_at,
        "entered_at": message.entered_at,
        "relay_of": message.relay_of_id and folders[message.relay_of_id],
        "report": message.report,
        "attachments": [_attachment_name(file) for file in message.attachments.all()],
        "recipients": [{"centre": row.pop("centre__code")} | row for row in map(dict, recipients)],
    }

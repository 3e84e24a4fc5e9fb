"""The log and the incident list, for afterwards."""

from io import BytesIO
from textwrap import wrap

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import pgettext
from pypdf import PdfWriter

from alertplan.tables.writing import Worksheet
from civil_protection.wide_area import access, log
from civil_protection.wide_area.models import Entry, Incident
from forms_templates.renderings.pdf import own_typesetter

MOST_ROWS_ON_PAPER = 15_000
COLUMNS, LINES_A_PAGE, PAGES_AT_ONCE = 112, 72, 40


def of_log(entries: QuerySet[Entry]) -> Worksheet:
    rows = [(timezone.localtime(e.happened_at), log.describe(e), e.by_name) for e in entries]
    return Worksheet(_("Log"), [_("Time"), _("Event"), _("By")], rows)


def of_incidents(incidents: QuerySet[Incident]) -> Worksheet:
    header = [_("Time"), _("Number"), _("Priority"), _("What"), _("Address"), _("Details")]
    header += [_("Caller"), _("With"), _("Status"), _("Closed"), _("Resources"), _("Fax")]
    rows = [
        (
            timezone.localtime(each.recorded_at),
            *(each.number, each.priority, each.what, each.where, each.details, each.caller),
            each.owner.name,
            each.get_status_display(),
            each.closed_at and timezone.localtime(each.closed_at),
            ", ".join(job.resource.name for job in each.assignments.all()),
            each.packet,
        )
        for each in access.in_full(incidents).iterator(chunk_size=500)
    ]
    return Worksheet(pgettext("civil protection", "Incidents"), header, rows)


def as_pdf(sheet: Worksheet, *, heading: str) -> bytes:
    """Broken into lines and pages here, since laying out a storm's table would take minutes."""
    rows = list(sheet.rows)
    if len(rows) > MOST_ROWS_ON_PAPER:
        refusal = _("A PDF holds %d entries. Choose a shorter time, or the spreadsheet.")
        raise ValidationError(refusal % MOST_ROWS_ON_PAPER)
    lines = []
    for time, *cells in rows:
        is_log = len(cells) == 2
        said = [
            _written(cell) if is_log else f"{label}: {_written(cell)}"
            for label, cell in zip(sheet.header[1:], cells, strict=True)
            if cell
        ]
        lines += wrap(f"{_written(time)}  {' · '.join(said)}", COLUMNS, subsequent_indent=" " * 18)
    starts = range(0, len(lines) or 1, LINES_A_PAGE)
    pages = [(n, "\n".join(lines[i : i + LINES_A_PAGE])) for n, i in enumerate(starts, start=1)]
    book, content = PdfWriter(), BytesIO()
    context = {"title": sheet.title, "heading": heading, "count": len(pages)}
    with own_typesetter() as typeset:
        for first in range(0, len(pages), PAGES_AT_ONCE):
            some = context | {"pages": pages[first : first + PAGES_AT_ONCE]}
            book.append(BytesIO(typeset(render_to_string("wide_area/paper.html", some))))
    book.write(content)
    return content.getvalue()


def _written(cell: object) -> str:
    return f"{cell:%d.%m.%Y %H:%M}" if hasattr(cell, "tzinfo") else str(cell)

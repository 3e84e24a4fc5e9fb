"""A letter as pages, for a fax or an MMS: what this centre has to know and do, then the form."""

from collections.abc import Iterator

from django.utils import translation
from django.utils.translation import gettext as _

from alertplan.reading.phones import write_phone
from alertplan.reading.times import write_moment
from forms_templates.renderings import raster
from forms_templates.renderings.raster import QrCode, Text
from forms_templates.renderings.text import render_text
from forms_templates.sheets import Sheet, one_line
from messaging.delivery.models import Letter
from messaging.models import Document

BOLD, MONO = "DejaVuSans-Bold", "DejaVuSansMono"
GAP = Text("")


def pages_of(letter: Letter) -> list[raster.Page]:
    """Never renders the PDF. Where there is none, the form follows as text."""
    with translation.override(letter.language):
        first = raster.text_pages(_first_page(letter))
    if letter.document is None:
        return first
    if letter.document.state == Document.State.READY:
        return first + raster.pdf_pages(bytes(letter.document.pdf))
    return first + raster.text_pages([Text(render_text(letter.document.sheet).strip(), 10, MONO)])


def header_of(letter: Letter) -> str:
    return header_of_form(letter.document.sheet) if letter.document else letter.subject


def header_of_form(sheet: Sheet) -> str:
    parts = (sheet.reference, one_line(sheet.exercise).upper(), one_line(sheet.kind))
    return " · ".join(filter(None, parts))


def _first_page(letter: Letter) -> Iterator[Text | QrCode]:
    lines = letter.summary.splitlines()
    headlines = 2 if letter.is_exercise else 1  # the mark comes first
    yield Text("\n".join(lines[:headlines]), 22, BOLD)
    yield Text(_("To: %s") % letter.to, 14)
    yield GAP
    if letter.document is None:
        yield Text(letter.text.removeprefix(lines[0]).strip())
    else:
        yield Text("\n".join(lines[headlines:]), 14)
    if letter.recipient and letter.recipient.must_answer:
        yield GAP
        yield Text(_("Please look for the source in your area, and answer %s.") % letter.sender, 14)
    if letter.link:
        yield from _how_to_confirm(letter)
    if letter.message and letter.recipient and letter.message.attachments.exists():
        yield GAP
        yield Text(_("The message has attachments. They are on its page in alertplan."))


def _how_to_confirm(letter: Letter) -> Iterator[Text | QrCode]:
    deadline = letter.recipient.confirm_by if letter.recipient else None
    if deadline and deadline > letter.posted_at:
        plea = _("Please confirm by %s") % write_moment(deadline, letter.to.zone)
    else:
        plea = _("Please confirm now")
    yield from (GAP, GAP, Text(plea, 16, BOLD))
    yield from (Text(_("Scan this, or open the address, and press the button.")), GAP)
    yield from (QrCode(letter.link), GAP, Text(letter.link, 12, MONO))
    if letter.sender and (number := letter.sender.number_to_ring):
        ring = {"sender": letter.sender, "number": write_phone(number)}
        yield from (GAP, Text(_("Or ring %(sender)s: %(number)s") % ring))

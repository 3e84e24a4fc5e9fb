import subprocess
from io import BytesIO

import pypdfium2.raw as pdfium
import pytest
from django.core.exceptions import ValidationError
from pypdf import PdfWriter

from forms_templates.blanks import STAMP, Square, kinds_by_form
from forms_templates.completed import read_completed, read_stamp
from forms_templates.definitions import form_for
from forms_templates.filled_mail import read_mail_text
from forms_templates.filled_pdf import read_pdf
from tests.fallback.kits import (
    WARNING,
    X,
    as_text,
    blank_of,
    blank_pdf,
    filled,
    saved,
    typed_in_pdfium,
)
from tests.forms.samples import SENDERS, version

STAMPED = {STAMP: "1 rhine R5 report live"}
HARD = WARNING | {"place": "Děčín (Győr) \\ œ ≤ µ", "remarks": "Přetečení jímky.\n" * 12 + "Ende"}
FORMS = [(plan, form) for plan in SENDERS for form in kinds_by_form(version(plan))]


@pytest.mark.parametrize("flags", [pdfium.FPDF_NO_INCREMENTAL, pdfium.FPDF_INCREMENTAL])
def test_what_is_typed_in_another_program_comes_back_whole(flags):
    assert read_pdf(typed_in_pdfium(HARD, flags=flags)) == HARD | STAMPED


def test_the_longest_text_survives_and_so_does_a_program_that_keeps_only_the_pages():
    written = HARD | {"remarks": "Žluťoučký kůň. " * 660 + "Ende"}
    assert read_pdf(filled(written)) == written | STAMPED
    pages_only = PdfWriter()
    for page in PdfWriter(clone_from=BytesIO(filled(written))).pages:
        pages_only.add_page(page)
    assert "/AcroForm" not in pages_only.root_object
    # What cover and form share is kept off the pages, so the officer is asked for it again.
    shared = ("sent.date", "sent.time", "sent.person")
    report = {name: text for name, text in written.items() if name not in shared}
    assert read_pdf(saved(pages_only)) == report | STAMPED


def refusal(content):
    with pytest.raises(ValidationError) as caught:
        read_stamp(read_pdf(content))
    return caught.value.code


@pytest.mark.parametrize("password", ["secret", ""])
def test_an_encrypted_pdf_is_called_so(password):
    writer = PdfWriter(clone_from=BytesIO(blank_pdf()))
    writer.encrypt(password, "owner", algorithm="RC4-128")
    assert refusal(saved(writer)) == "encrypted"


def test_a_pdf_that_is_cut_off_is_never_read_as_the_blank_beneath():
    content = typed_in_pdfium(WARNING, flags=pdfium.FPDF_INCREMENTAL)
    assert {refusal(content[:-lost]) for lost in (40, 900, len(content) - 20)} == {"damaged"}


def test_somebody_elses_form_is_called_so():
    assert refusal(blank_pdf().replace(b"(alertplan)", b"(otherform)")) == "not_ours"


@pytest.mark.parametrize(("plan", "form"), FORMS)
def test_every_field_has_an_input_and_every_input_is_read(plan, form):
    blank = blank_of(plan, SENDERS[plan], form)
    written = {name: X if isinstance(each, Square) else "1" for name, each in blank.inputs.items()}
    read = read_completed(version(plan), written | {STAMP: str(blank.stamp)})
    definition = form_for(version(plan), blank.kinds[0])
    answered = {
        *read.report,
        *(f"{k}.{n}" for k in definition.list_keys for n in read.report[k][0]),
    }
    footnotes = {key for key, field in definition.fields.items() if field.marks}
    assert definition.fields.keys() - footnotes <= answered
    assert read.left_over == {}


@pytest.mark.parametrize(("plan", "form"), FORMS)
def test_the_ticks_tell_every_kind_apart(plan, form):
    blank = blank_of(plan, SENDERS[plan], form)
    for kind in blank.kinds:
        ticks = {n: X for n in blank.inputs if n[:5] == "tick." and kind in n[5:].split("+")}
        assert read_completed(version(plan), ticks | {STAMP: str(blank.stamp)}).kinds == (kind,)


def test_a_forwarded_mail_reads_the_same_and_a_short_one_is_refused():
    text = as_text(WARNING)
    quoted = "See below.\n\n" + "".join(f"> {line}\r\n" for line in text.splitlines())
    assert read_mail_text(text) == read_mail_text(quoted) == WARNING | STAMPED
    for short in (text[: text.index("Proben")], text.removesuffix("[end: ]\n")):
        with pytest.raises(ValidationError, match=r"breaks off|end of the mail is missing"):
            read_mail_text(short)


def test_a_tick_set_by_pypdf_shows_in_poppler():
    def ink(content):
        command = ["pdftoppm", "-gray", "-r", "60", "-l", "1", "-"]
        picture = subprocess.run(command, input=content, capture_output=True, check=True).stdout
        return sum(shade < 200 for shade in picture)

    named = {"sent.person": "Night shift"}
    assert ink(filled(named | {"tick.warning+search_and_warning": X})) > ink(filled(named)) + 5

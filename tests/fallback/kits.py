"""A kit's blanks, and people filling them in."""

import ctypes
from functools import cache
from io import BytesIO
from zoneinfo import ZoneInfo

import pypdfium2
import pypdfium2.raw as pdfium
from django.core.files.uploadedfile import SimpleUploadedFile
from pypdf import PdfWriter

from forms_templates.blanks import blank, kinds_by_form
from forms_templates.headings import Party
from forms_templates.renderings import pdf
from forms_templates.renderings.fillable import DOT, ON, render_fillable
from tests.forms.samples import version

X = "x"
# What R5 writes at a quarter to eight, an hour and a quarter before the tests' clock starts.
WARNING = {
    "tick.warning+search_and_warning": X,
    "sent.date": "10.03.2026",
    "sent.time": "07:45",
    "sent.person": "Night shift",
    "sent.to": "R6, R7",
    "sent.copy": "S",
    "river": "Rhein",
    "km": "600,5",
    "bank.left": X,
    "place": "Mülheim-Kärlich",
    "substances.0.name": "Heizöl [EL]",
    "substances.0.amount": "ca. 12 t",
    "fish_kill.false": X,
    "remarks": "Ölsperre liegt.\nProben folgen.",
}
WARNING_AS_STORED = {
    "river": "rhine",
    "km": 600.5,
    "bank": "left",
    "place": "Mülheim-Kärlich",
    "observed_at": "2026-03-10T06:45:00+00:00",
    "substances": [{"name": "Heizöl [EL]", "amount": 12, "amount_qualifier": "ca.", "unit": "t"}],
    "fish_kill": False,
    "remarks": "Ölsperre liegt.\nProben folgen.",
}


@cache
def blank_of(plan="rhine", sender="R5", form="report", is_exercise=False):
    return blank(
        version(plan),
        kinds_by_form(version(plan)).get(form, ()),
        sender=Party(sender, "The centre", phone="+442079460104"),
        zone=ZoneInfo("Europe/Berlin"),
        is_exercise=is_exercise,
    )


@cache
def blank_pdf(*which):
    return render_fillable(blank_of(*which), pdf._child.typeset)


def filled(written, *which):
    """By pypdf."""
    assert written.keys() <= blank_of(*which).inputs.keys()
    writer = PdfWriter(clone_from=BytesIO(blank_pdf(*which)))
    values = {name.replace(".", DOT): ON if text == X else text for name, text in written.items()}
    writer.update_page_form_field_values(None, values)
    return saved(writer)


def saved(writer):
    content = BytesIO()
    writer.write(content)
    return content.getvalue()


def typed_in_pdfium(written, *which, flags=0):
    """Key by key into the form filler of Chrome and Edge, which then saves the file."""
    document = pypdfium2.PdfDocument(blank_pdf(*which))
    document.init_forms()
    form, left = document.formenv, dict(written)
    for page in document:
        for index in range(pdfium.FPDFPage_GetAnnotCount(page)):
            widget, name = pdfium.FPDFPage_GetAnnot(page, index), (ctypes.c_ushort * 200)()
            pdfium.FPDFAnnot_GetFormFieldName(form, widget, name, ctypes.sizeof(name))
            key = bytes(name).decode("utf-16-le").partition("\0")[0].replace(DOT, ".")
            if text := left.pop(key, ""):
                assert pdfium.FORM_SetFocusedAnnot(form, widget)
                for sign in " " if text == X else text.replace("\n", "\r"):
                    pdfium.FORM_OnChar(form, page, ord(sign), 0)
                pdfium.FORM_ForceToKillFocus(form)
            pdfium.FPDFPage_CloseAnnot(widget)
    assert left == {}
    content = BytesIO()
    document.save(content, flags=flags)
    document.close()
    return content.getvalue()


def as_text(written, stamp="1 rhine R5 report live"):
    """As the offline page writes it."""
    lines = (f"[{k}: {v.replace('[', '[[').replace(']', ']]')}]" for k, v in written.items())
    return "\n".join(["Warnung", f"[alertplan: {stamp}]", *lines, "[end: ]", ""])


def upload(desk, content, name="form.pdf"):
    content = content.encode() if isinstance(content, str) else content
    return desk.browser.post("/fallback/", {"file": SimpleUploadedFile(name, content)}, follow=True)


def submit(desk, page, changes=None):
    """Press the page's button, with its inputs as they stand but for `changes`."""
    forms = [page.context.get("place"), page.context["form"]]
    data = {each.name: each.value() for form in forms if form for each in form if each.value()}
    address = f"{page.request['PATH_INFO']}?{page.request['QUERY_STRING']}"
    return desk.browser.post(address, data | (changes or {}), follow=True)

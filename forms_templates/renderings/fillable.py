"""A blank as a PDF with inputs.

The typesetter marks each input with a link, and the links are replaced here. Its own inputs would
carry a whole font in every file, and could not show one answer in two places.
"""

from collections import defaultdict
from collections.abc import Callable
from io import BytesIO
from typing import Any
from urllib.parse import unquote

from django.template.loader import render_to_string
from pypdf import PdfWriter
from pypdf.generic import (
    ArrayObject,
    DictionaryObject,
    FloatObject,
    IndirectObject,
    NameObject,
    NumberObject,
    PdfObject,
    StreamObject,
    TextStringObject,
)

from forms_templates.blanks import STAMP, Blank, Slot

LINK = "input:"
ON = "/Yes"
# A dot in a field's name would make it the child of another.
DOT = ":"

_HIDDEN, _PRINTED = 2, 4
_READ_ONLY, _MULTILINE = 1, 4096
# Helvetica has these letters, and its usual encoding has not. They take the control codes.
_LETTERS = """Ccaron ccaron Dcaron dcaron Ecaron ecaron Ncaron ncaron Rcaron rcaron Tcaron tcaron
Uring uring Cacute cacute Dcroat dcroat Lcaron lcaron Ohungarumlaut ohungarumlaut Uhungarumlaut
uhungarumlaut Abreve abreve lessequal greaterequal"""
_FREE_CODES = [code for code in range(1, 32) if chr(code) not in "\t\n\r"]


def render_fillable(blank: Blank, typeset: Callable[[str], bytes]) -> bytes:
    context = {
        "sheet": blank.sheet,
        "row_template": "forms_templates/blank_row.html",
        "line": "forms_templates/blank_line.html",
        "square": "forms_templates/blank_square.html",
    }
    paper = typeset(render_to_string("forms_templates/paper.html", context))
    writer = PdfWriter(clone_from=BytesIO(paper))
    widgets, fields = _widgets(writer), [_stamp(writer, str(blank.stamp))]
    for name, asked in blank.inputs.items():
        entries: dict[str, Any] = {
            "T": TextStringObject(name.replace(".", DOT)),
            "TU": TextStringObject(asked.called),
        }
        if isinstance(asked, Slot):
            # Size 0 lets a viewer shrink the letters until all of the text shows on paper.
            entries |= {"FT": "/Tx", "DA": TextStringObject("/Helv 0 Tf 0 g")}
            entries |= {"Ff": _MULTILINE} if asked.shape == "text" else {}
        else:
            entries |= {"FT": "/Btn", "V": "/Off", "DA": TextStringObject("/ZaDb 0 Tf 0 g")}
            for widget in widgets[name]:
                _as_box(writer, _at(widget))
        fields.append(_field(writer, entries, widgets[name]))

    signs = {"Type": "/Font", "Subtype": "/Type1", "BaseFont": "/ZapfDingbats"}
    fonts = {"Helv": _add(writer, _font()), "ZaDb": _add(writer, signs)}
    form = {"Fields": fields, "DR": {"Font": fonts}}
    writer.root_object[NameObject("/AcroForm")] = _add(writer, form)
    content = BytesIO()
    writer.write(content)
    return content.getvalue()


def _widgets(writer: PdfWriter) -> dict[str, list[IndirectObject]]:
    found = defaultdict(list)
    for page in writer.pages:
        page[NameObject("/Tabs")] = NameObject("/R")  # the Tab key goes row by row
        for reference in page.annotations or []:
            link = _at(reference)
            name = unquote(link["/A"]["/URI"]).removeprefix(LINK)
            x1, y1, x2, y2 = map(float, link["/Rect"])
            link.clear()
            box = [min(x1, x2), min(y1, y2), max(x1, x2), max(y1, y2)]
            link.update(_widget(page.indirect_reference, box, _PRINTED))
            found[name].append(reference)
    return found


def _field(
    writer: PdfWriter, entries: dict[str, Any], widgets: list[IndirectObject]
) -> IndirectObject:
    """One widget is its own field. Several share a parent, and so show the same answer."""
    if len(widgets) == 1:
        _at(widgets[0]).update(_pdf(entries))
        return widgets[0]
    parent = _add(writer, entries | {"Kids": widgets})
    for widget in widgets:
        _at(widget).update(_pdf({"Parent": parent}))
    return parent


def _stamp(writer: PdfWriter, stamp: str) -> IndirectObject:
    """In a field, since other programs keep the fields and may drop anything else."""
    widget = _widget(writer.pages[0].indirect_reference, [0.0, 0.0, 1.0, 1.0], _HIDDEN)
    field = {"FT": "/Tx", "Ff": _READ_ONLY, "DA": TextStringObject("/Helv 1 Tf 0 g")}
    widget.update(_pdf(field | {"T": TextStringObject(STAMP), "V": TextStringObject(stamp)}))
    reference = _add(writer, widget)
    page = writer.pages[0]
    page.annotations = _pdf([*(page.annotations or []), reference])
    return reference


def _as_box(writer: PdfWriter, widget: Any) -> None:
    left, bottom, right, top = widget["/Rect"]
    w, h = right - left, top - bottom
    looks = {}
    for state, drawing in ((ON, f"1.4 w 0 0 m {w} {h} l 0 {h} m {w} 0 l S"), ("/Off", "")):
        stream = StreamObject()
        stream.update(_pdf({"Type": "/XObject", "Subtype": "/Form", "BBox": [0.0, 0.0, w, h]}))
        stream.set_data(drawing.encode())
        looks[state[1:]] = _add(writer, stream)
    # Where a program has asked for new appearances, a viewer draws this sign of ZapfDingbats.
    cross = {"CA": TextStringObject("8")}
    widget.update(_pdf({"AP": {"N": looks}, "AS": "/Off", "MK": cross}))


def _widget(page: IndirectObject | None, box: list[float], flags: int) -> Any:
    return _pdf({"Type": "/Annot", "Subtype": "/Widget", "P": page, "Rect": box, "F": flags})


def _font() -> dict[str, Any]:
    pairs = zip(_FREE_CODES, _LETTERS.split(), strict=True)
    differences = [part for code, letter in pairs for part in (code, f"/{letter}")]
    return {
        "Type": "/Font",
        "Subtype": "/Type1",
        "BaseFont": "/Helvetica",
        "Encoding": {"BaseEncoding": "/WinAnsiEncoding", "Differences": differences},
    }


def _at(reference: IndirectObject) -> Any:
    return reference.get_object()


def _add(writer: PdfWriter, value: Any) -> IndirectObject:
    return writer._add_object(_pdf(value))  # pypdf has no public way


def _pdf(value: Any) -> Any:
    """A plain value as a PDF object. A bare string is a name."""
    match value:
        case PdfObject():
            return value
        case dict():
            return DictionaryObject({NameObject(f"/{k}"): _pdf(v) for k, v in value.items()})
        case list():
            return ArrayObject(map(_pdf, value))
        case str():
            return NameObject(value)
        case int():
            return NumberObject(value)
    return FloatObject(value)

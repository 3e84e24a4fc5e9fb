"""The font of a PDF's inputs. Every viewer has it, so a blank need not carry one."""

import unicodedata
from typing import Any

# Helvetica has these letters, and its usual encoding has not. They take the control codes.
_LETTERS = """Ccaron ccaron Dcaron dcaron Ecaron ecaron Ncaron ncaron Rcaron rcaron Tcaron tcaron
Uring uring Cacute cacute Dcroat dcroat Lcaron lcaron Ohungarumlaut ohungarumlaut Uhungarumlaut
uhungarumlaut Abreve abreve lessequal greaterequal"""
_FREE_CODES = [code for code in range(1, 32) if chr(code) not in "\t\n\r"]

# In thousandths of the size. A viewer that has to guess prints the added letters over each other.
_WIDTHS = {
    191: "'",
    222: "ijl‘’",
    278: " !,./:;I[\\]ftìíîï",
    333: "()-`r{}²³“”„",
    389: '"*°',
    500: "Jcksvxyz",
    584: "+<=>~±×",
    611: "FTZß",
    667: "&ABEKPSVXY",
    722: "CDHNRUw",
    778: "GOQØ",
    833: "Mm",
    944: "%@WÆæŒœ",
}
_USUAL_WIDTH = 556


def as_font() -> dict[str, Any]:
    added = dict(zip(_FREE_CODES, _LETTERS.split(), strict=True))
    differences = [part for code, name in added.items() for part in (code, f"/{name}")]
    return {
        "Type": "/Font",
        "Subtype": "/Type1",
        "BaseFont": "/Helvetica",
        "Encoding": {"BaseEncoding": "/WinAnsiEncoding", "Differences": differences},
        "FirstChar": 0,
        "LastChar": 255,
        "Widths": [_width(code, added.get(code, "")) for code in range(256)],
    }


def _width(code: int, name: str) -> int:
    """A letter with an accent is about as wide as without."""
    if name.endswith("equal"):
        return _USUAL_WIDTH
    sign = name[:1] or bytes([code]).decode("cp1252", "replace")
    forms = (sign, unicodedata.normalize("NFD", sign)[0])
    widths = (width for form in forms for width, signs in _WIDTHS.items() if form in signs)
    return next(widths, _USUAL_WIDTH)

"""Pages as pixels, from a PDF or from plain text. A fax and a picture are both made of these."""

import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from io import BytesIO

import pypdfium2
import segno
from PIL import Image, ImageDraw, ImageFont

DPI = 204
WIDTH, HEIGHT = 1687, 2386  # A4
LEFT, RIGHT, TOP, BOTTOM = 145, 1575, 190, 2230
BLACK, WHITE = 0, 255
QR_SIZE = 420

# Drawn when called, so that a long form is never in memory whole. In shades of grey.
Page = Callable[[], Image.Image]

_pdfium = threading.Lock()  # PDFium is not thread-safe, even across documents


@dataclass(frozen=True)
class Text:
    text: str
    points: int = 12
    face: str = "DejaVuSans"


@dataclass(frozen=True)
class QrCode:
    text: str


def pdf_pages(pdf: bytes) -> list[Page]:
    with _pdfium, closing(pypdfium2.PdfDocument(pdf)) as document:
        return [partial(_draw_pdf, pdf, index) for index in range(len(document))]


def whole_page(pdf: bytes, index: int, *, pixels: int) -> Image.Image:
    """A page of any size, in colour, with `pixels` along its longer side."""
    with _pdfium, closing(pypdfium2.PdfDocument(pdf)) as document:
        page = document[index]
        with closing(page.render(scale=pixels / max(*page.get_size(), 1))) as bitmap:
            picture: Image.Image = bitmap.to_pil().convert("RGB")
            return picture


def text_pages(blocks: Iterable[Text | QrCode]) -> list[Page]:
    """Needs no PDF renderer, so it still works when that has failed."""
    pages: list[list[tuple[int, Text | QrCode]]] = [[]]
    top = TOP
    for line in _lines(blocks):
        height = QR_SIZE if isinstance(line, QrCode) else round(_pixels(line.points) * 1.35)
        if top + height > BOTTOM:
            pages.append([])
            top = TOP
        pages[-1].append((top, line))
        top += height
    return [partial(_draw_lines, lines) for lines in pages]


def font(points: int, face: str = "DejaVuSans") -> ImageFont.FreeTypeFont:
    """A new one for each use, since FreeType's faces cannot be shared between threads."""
    return ImageFont.truetype(f"{face}.ttf", _pixels(points), layout_engine=ImageFont.Layout.BASIC)


def _pixels(points: int) -> int:
    return round(points * DPI / 72)


def _draw_pdf(pdf: bytes, index: int) -> Image.Image:
    with _pdfium, closing(pypdfium2.PdfDocument(pdf)) as document:
        with closing(document[index].render(scale=DPI / 72, grayscale=True)) as bitmap:
            page = Image.new("L", (WIDTH, HEIGHT), WHITE)
            page.paste(bitmap.to_pil())
        return page


def _lines(blocks: Iterable[Text | QrCode]) -> Iterator[Text | QrCode]:
    for block in blocks:
        if isinstance(block, QrCode):
            yield block
            continue
        letters = font(block.points, block.face)
        for paragraph in block.text.split("\n"):
            yield from (Text(line, block.points, block.face) for line in _wrap(paragraph, letters))


def _wrap(paragraph: str, letters: ImageFont.FreeTypeFont) -> Iterator[str]:
    widths = {character: letters.getlength(character) for character in set(paragraph)}
    line, width = "", 0.0
    for character in paragraph:
        if width + widths[character] > RIGHT - LEFT:
            full, _, rest = line.rpartition(" ")
            full, line = (full, rest) if full.strip() else (line, "")
            yield full
            width = sum(widths[kept] for kept in line)
        line += character
        width += widths[character]
    yield line


def _draw_lines(lines: list[tuple[int, Text | QrCode]]) -> Image.Image:
    page = Image.new("L", (WIDTH, HEIGHT), WHITE)
    pen = ImageDraw.Draw(page)
    styles = {(line.points, line.face) for _, line in lines if isinstance(line, Text)}
    fonts = {style: font(*style) for style in styles}
    for top, line in lines:
        if isinstance(line, QrCode):
            page.paste(_qr_code(line.text), (LEFT, top))
        else:
            pen.text((LEFT, top), line.text, BLACK, fonts[line.points, line.face])
    return page


def _qr_code(text: str) -> Image.Image:
    code, png = segno.make_qr(text, error="q"), BytesIO()
    code.save(png, kind="png", border=0, scale=int(QR_SIZE // code.symbol_size(border=0)[0]))
    return Image.open(png)

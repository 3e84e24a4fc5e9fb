"""Pages as a fax: black and white at fine resolution, each with a line that places it."""

import struct
from collections.abc import Iterator, Sequence
from io import BytesIO

from PIL import Image, ImageChops, ImageDraw, TiffImagePlugin
from PIL.ExifTags import Base as Tag

from forms_templates.renderings import raster

COLUMNS, ROWS = 1728, 2291
DPI = (204, 196)
INK = [raster.BLACK if grey < 160 else raster.WHITE for grey in range(256)]  # keeps thin strokes
HEADER_TOP = 45  # below the line that the sending machine prints, above the form's exercise mark
PAGE_OF_MANY = 2


def render_tiff(pages: Sequence[raster.Page], *, header: str) -> bytes:
    """TIFF class F: CCITT group 4, one strip a page, white is zero."""
    tiff = BytesIO()
    with TiffImagePlugin.AppendingTiffWriter(tiff) as writer:
        for index, page in enumerate(_black_and_white(pages, header)):
            tags = {Tag.NewSubfileType: PAGE_OF_MANY, Tag.PageNumber: (index, len(pages))}
            ImageChops.invert(page).save(
                writer, "TIFF", compression="group4", dpi=DPI, strip_size=2**30, tiffinfo=tags
            )
            writer.newFrame()
    # Asked for white-is-zero, Pillow inverts pixel by pixel in Python. So we invert above, and
    # correct the tag here. Group 4 data never holds as many zero bits in a row as the tag does.
    return tiff.getvalue().replace(_photometric(1), _photometric(0))


def render_fax_pdf(pages: Sequence[raster.Page], *, header: str) -> bytes:
    """The same pixels, for a gateway that takes no TIFF."""
    first, *rest = _black_and_white(pages, header)
    pdf = BytesIO()
    first.save(pdf, "PDF", save_all=True, append_images=rest, dpi=DPI)
    return pdf.getvalue()


def _black_and_white(pages: Sequence[raster.Page], header: str) -> Iterator[Image.Image]:
    for number, draw in enumerate(pages, start=1):
        page = draw()
        _stamp(page, header, f"FAX {number}/{len(pages)}")
        scanned = page.resize((raster.WIDTH, ROWS), Image.Resampling.BILINEAR).point(INK, "1")
        sheet = Image.new("1", (COLUMNS, ROWS), raster.WHITE)
        sheet.paste(scanned, ((COLUMNS - raster.WIDTH) // 2, 0))
        yield sheet


def _stamp(page: Image.Image, header: str, count: str) -> None:
    pen, letters = ImageDraw.Draw(page), raster.font(9, "DejaVuSans-Bold")
    room = raster.RIGHT - raster.LEFT - letters.getlength(f"   {count}")
    while letters.getlength(header) > room:
        header = f"{header[:-2]}…"
    pen.text((raster.LEFT, HEADER_TOP), header, raster.BLACK, letters)
    pen.text((raster.RIGHT, HEADER_TOP), count, raster.BLACK, letters, anchor="ra")


def _photometric(value: int) -> bytes:
    return struct.pack("<HHIHH", Tag.PhotometricInterpretation, 3, 1, value, 0)

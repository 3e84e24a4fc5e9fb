"""Pages as a fax: black and white at fine resolution, each with a line that places it."""

import struct
from collections.abc import Sequence
from io import BytesIO

from PIL import Image, ImageChops, ImageDraw
from PIL.ExifTags import Base as Tag

from forms_templates.renderings import raster

COLUMNS, ROWS = 1728, 2291
DPI = (204, 196)
INK = [raster.BLACK if grey < 160 else raster.WHITE for grey in range(256)]  # keeps thin strokes
HEADER_TOP = 45  # below the line that the sending machine prints, above the form's exercise mark
SHORT, LONG, RATIONAL = 3, 4, 5


def render_tiff(pages: Sequence[raster.Page], *, header: str) -> bytes:
    """TIFF class F: CCITT group 4, one strip a page, white is zero.

    Pillow only compresses. Its own files would take seconds a page for white-is-zero, and have
    garbage for page numbers.
    """
    tiff = bytearray(b"II*\0" + bytes(4))
    for index in range(len(pages)):
        strip = _group_4(black_and_white(pages, index, header=header))
        link, start = len(tiff) - 4, len(tiff)
        tiff += strip + bytes(len(strip) % 2)
        resolutions = len(tiff)
        tiff += struct.pack("<4I", DPI[0], 1, DPI[1], 1)
        fields = [
            (Tag.NewSubfileType, LONG, 1, 2),  # one page of several
            (Tag.ImageWidth, SHORT, 1, COLUMNS),
            (Tag.ImageLength, SHORT, 1, ROWS),
            (Tag.BitsPerSample, SHORT, 1, 1),
            (Tag.Compression, SHORT, 1, 4),
            (Tag.PhotometricInterpretation, SHORT, 1, 0),
            (Tag.FillOrder, SHORT, 1, 1),
            (Tag.StripOffsets, LONG, 1, start),
            (Tag.SamplesPerPixel, SHORT, 1, 1),
            (Tag.RowsPerStrip, SHORT, 1, ROWS),
            (Tag.StripByteCounts, LONG, 1, len(strip)),
            (Tag.XResolution, RATIONAL, 1, resolutions),
            (Tag.YResolution, RATIONAL, 1, resolutions + 8),
            (Tag.T6Options, LONG, 1, 0),
            (Tag.ResolutionUnit, SHORT, 1, 2),  # inches
            (Tag.PageNumber, SHORT, 2, index | len(pages) << 16),
        ]
        struct.pack_into("<I", tiff, link, len(tiff))
        tiff += struct.pack("<H", len(fields))
        tiff += b"".join(struct.pack("<HHII", *field) for field in fields)
        tiff += bytes(4)  # the link to the next page
    return bytes(tiff)


def render_fax_pdf(pages: Sequence[raster.Page], *, header: str) -> bytes:
    """The same pixels, for a gateway that takes no TIFF."""
    first, *rest = (black_and_white(pages, index, header=header) for index in range(len(pages)))
    pdf = BytesIO()
    first.save(pdf, "PDF", save_all=True, append_images=rest, dpi=DPI)
    return pdf.getvalue()


def black_and_white(pages: Sequence[raster.Page], index: int, *, header: str) -> Image.Image:
    page = pages[index]()
    _stamp(page, header, f"FAX {index + 1}/{len(pages)}")
    scanned = page.resize((raster.WIDTH, ROWS), Image.Resampling.BILINEAR).point(INK, "1")
    sheet = Image.new("1", (COLUMNS, ROWS), raster.WHITE)
    sheet.paste(scanned, ((COLUMNS - raster.WIDTH) // 2, 0))
    return sheet


def _stamp(page: Image.Image, header: str, count: str) -> None:
    pen, letters = ImageDraw.Draw(page), raster.font(9, "DejaVuSans-Bold")
    room = raster.RIGHT - raster.LEFT - letters.getlength(f"   {count}")
    while letters.getlength(header) > room:
        header = f"{header[:-2]}…"
    pen.text((raster.LEFT, HEADER_TOP), header, raster.BLACK, letters)
    pen.text((raster.RIGHT, HEADER_TOP), count, raster.BLACK, letters, anchor="ra")


def _group_4(page: Image.Image) -> bytes:
    file = BytesIO()
    ImageChops.invert(page).save(file, "TIFF", compression="group4", strip_size=COLUMNS * ROWS)
    tags = Image.open(file).getexif()
    start: int = tags[Tag.StripOffsets]
    return file.getvalue()[start : start + tags[Tag.StripByteCounts]]

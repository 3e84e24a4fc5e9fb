"""A page as a picture that a mobile network will carry."""

from io import BytesIO

from PIL import Image

from forms_templates.renderings import raster

MAX_BYTES = 300_000  # what the strictest carriers take
WIDTH = 1240  # 150 dpi
GREYS = 4


def render_png(page: raster.Page) -> bytes:
    drawn, width = page(), WIDTH
    while len(png := _png(drawn, width)) >= MAX_BYTES:
        width = width * 4 // 5
    return png


def _png(page: Image.Image, width: int) -> bytes:
    smaller = page.resize((width, width * page.height // page.width), Image.Resampling.HAMMING)
    picture = smaller.point([round(grey * (GREYS - 1) / 255) for grey in range(256)])
    picture.putpalette([255 * level // (GREYS - 1) for level in range(GREYS) for _ in "RGB"])
    png = BytesIO()
    picture.save(png, "PNG", bits=2)
    return png.getvalue()

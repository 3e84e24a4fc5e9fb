"""A scan or photo of a form, as pictures to type from."""

from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from PIL import Image, ImageOps
from pypdfium2 import PdfiumError

from forms_templates import filled_pdf
from forms_templates.renderings import raster

FORMATS = ("JPEG", "PNG", "TIFF", "WEBP")
MAX_MEGAPIXELS = 60
SHOWN_PIXELS = 2000  # of the longer side


def count_pages(content: bytes) -> int:
    """Also proves that the first one can be shown."""
    with _refusing():
        if filled_pdf.is_pdf(content):
            pages = len(raster.pdf_pages(content))
        else:
            pages = getattr(Image.open(BytesIO(content), formats=FORMATS), "n_frames", 1)
    if pages > filled_pdf.MAX_PAGES:
        raise ValidationError(
            _("A form may have %d pages, and this has more.") % filled_pdf.MAX_PAGES
        )
    picture(content, 0)
    return pages


def picture(content: bytes, index: int) -> bytes:
    """A JPEG of our own making: no browser shows a fax, and an upload is not to be trusted."""
    with _refusing():
        if filled_pdf.is_pdf(content):
            page = raster.whole_page(content, index, pixels=SHOWN_PIXELS)
        else:
            page = _frame(content, index)
        jpeg = BytesIO()
        page.save(jpeg, "JPEG", quality=85)
    return jpeg.getvalue()


def _frame(content: bytes, index: int) -> Image.Image:
    image = Image.open(BytesIO(content), formats=FORMATS)
    image.seek(index)
    if image.width * image.height > MAX_MEGAPIXELS * 10**6:
        raise Image.DecompressionBombError
    across, down = map(float, image.info.get("dpi", (1, 1)))
    page = ImageOps.exif_transpose(image).convert("RGB")
    page.thumbnail((SHOWN_PIXELS, SHOWN_PIXELS))
    if down and 1.5 < across / down < 2.5:  # a fax in standard mode has half as many lines
        return page.resize((page.width, page.height * 2))
    return page


@contextmanager
def _refusing() -> Iterator[None]:
    try:
        yield
    except Image.DecompressionBombError:
        raise ValidationError(_("A picture may have %d megapixels.") % MAX_MEGAPIXELS) from None
    except (OSError, ValueError, EOFError, SyntaxError, TypeError, PdfiumError) as error:
        refusal = _("This is no form from a kit, and no whole PDF, JPEG, PNG, TIFF or WebP file.")
        raise ValidationError(refusal, code="unreadable") from error

"""Files as HTTP responses, for pages and the API alike."""

from collections.abc import Callable, Sequence
from io import BytesIO
from typing import Any

from django.http import FileResponse, Http404, HttpResponse, HttpResponseBase
from django.utils.translation import gettext as _

from forms_templates.renderings import raster
from forms_templates.renderings.fax import render_tiff
from forms_templates.renderings.pdf import RenderingFailed, render_report
from forms_templates.renderings.picture import render_png
from messaging.delivery import documents, paper
from messaging.models import Attachment, Document


def pdf(document: Document) -> HttpResponseBase:
    return _made_of_pdf(document, lambda content: _file(content, document.filename))


def tiff(document: Document) -> HttpResponseBase:
    def as_fax(content: bytes) -> HttpResponseBase:
        fax = render_tiff(raster.pdf_pages(content), header=paper.header_of_form(document.sheet))
        return _file(fax, f"{document.filename.removesuffix('.pdf')}.tiff")

    return _made_of_pdf(document, as_fax)


def png(document: Document, number: int) -> HttpResponseBase:
    return _made_of_pdf(document, lambda content: picture(raster.pdf_pages(content), number))


def picture(pages: Sequence[raster.Page], number: int) -> HttpResponse:
    if not 1 <= number <= len(pages):
        raise Http404(_("The pages are 1 to %d.") % len(pages))
    content = render_png(pages[number - 1])
    return HttpResponse(content, content_type="image/png", headers={"X-Page-Count": len(pages)})


def _file(content: bytes, name: str) -> FileResponse:
    return FileResponse(BytesIO(content), filename=name)


def _made_of_pdf(
    document: Document, respond: Callable[[bytes], HttpResponseBase]
) -> HttpResponseBase:
    try:
        content = documents.pdf_of(document)
    except RenderingFailed as error:
        words = _("The PDF could not be made (%s). The page and the mail hold the whole report.")
        return HttpResponse(words % error, status=503, content_type="text/plain; charset=utf-8")
    return respond(content)


def report(template: str, context: dict[str, Any], *, filename: str) -> HttpResponseBase:
    try:
        content = render_report(template, context)
    except RenderingFailed as error:
        words = _("The PDF could not be made (%s). You can print the page instead.")
        return HttpResponse(words % error, status=503, content_type="text/plain; charset=utf-8")
    return FileResponse(BytesIO(content), filename=filename, content_type="application/pdf")


def attachment(file: Attachment) -> HttpResponseBase:
    """Always a download, of no type: an uploaded page or script must never run as one of ours."""
    return FileResponse(
        BytesIO(file.content),
        as_attachment=True,
        filename=file.name,
        content_type="application/octet-stream",
    )

"""Files as HTTP responses, for pages and the API alike."""

from io import BytesIO

from django.http import FileResponse, HttpResponse, HttpResponseBase
from django.utils.translation import gettext as _

from forms_templates.renderings.pdf import RenderingFailed
from messaging.delivery import documents
from messaging.models import Attachment, Document


def pdf(document: Document) -> HttpResponseBase:
    try:
        content = documents.pdf_of(document)
    except RenderingFailed as error:
        words = _("The PDF could not be made (%s). The page and the mail hold the whole report.")
        return HttpResponse(words % error, status=503, content_type="text/plain; charset=utf-8")
    return FileResponse(
        BytesIO(content), filename=document.filename, content_type="application/pdf"
    )


def attachment(file: Attachment) -> HttpResponseBase:
    """Always a download: an uploaded page must never run as one of ours."""
    return FileResponse(
        BytesIO(file.content),
        as_attachment=True,
        filename=file.name,
        content_type=file.content_type,
    )

"""The kit as one zip."""

from datetime import datetime
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

from django.http import FileResponse, HttpResponse, HttpResponseBase
from django.utils import translation
from django.utils.text import slugify
from django.utils.translation import gettext as _

from alertplan.centres import permissions
from alertplan.centres.models import Centre, Person
from forms_templates.renderings import pdf
from forms_templates.renderings.fillable import render_fillable
from messaging import access
from messaging.fallback.kit.contents import Contents
from messaging.fallback.kit.offline_page import render_offline_page
from messaging.fallback.kit.wall_sheet import render_wall_sheet

OFFLINE_PAGE = "alarm.html"
WALL_SHEET = "wall-sheet.pdf"
CONTENT_TYPE = "application/zip"


def owner(person: Person) -> Centre:
    """The centre whose kit the person may have, and whose messages they may enter."""
    centre = access.centre_of(person)
    refusal = _("A regional service sends no messages, and has no fallback kit.")
    permissions.require(permissions.takes_part_in_a_plan(person), refusal)
    return centre


def pack(kit: Contents) -> bytes:
    """In the centre's language. Takes some seconds, and raises RenderingFailed."""
    content = BytesIO()
    with (
        translation.override(kit.centre.language),
        pdf.own_typesetter() as typeset,
        ZipFile(content, "w", ZIP_DEFLATED) as archive,
    ):
        archive.writestr(OFFLINE_PAGE, render_offline_page(kit))
        archive.writestr(WALL_SHEET, typeset(render_wall_sheet(kit)))
        for blank in kit.blanks:
            folder = "exercise/exercise-" if blank.stamp.is_exercise else "forms/"
            name = slugify(blank.stamp.form).replace("_", "-")
            archive.writestr(f"{folder}{name}.pdf", render_fillable(blank, typeset))
    return content.getvalue()


def filename(kit: Contents) -> str:
    day = kit.issued_at.astimezone(kit.centre.zone).date()
    return f"fallback-kit-{kit.centre.plan}-{kit.centre.code}-{day}.zip".lower()


def download(*, by: Person, now: datetime) -> HttpResponseBase:
    kit = Contents(owner(by), now)
    try:
        content = pack(kit)
    except pdf.RenderingFailed as error:
        words = _("The kit could not be made (%s). Keep your last one, and tell the operator.")
        return HttpResponse(words % error, status=503, content_type="text/plain; charset=utf-8")
    return FileResponse(
        BytesIO(content),
        as_attachment=True,
        filename=filename(kit),
        content_type=CONTENT_TYPE,
        headers={"Cache-Control": "no-store"},  # it holds the fallback code
    )

"""Photos and lab reports that go with a message."""

import math
import mimetypes
from collections.abc import Collection
from datetime import datetime
from pathlib import PureWindowsPath

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.files import File
from django.utils.translation import gettext as _

from alertplan.centres.models import Centre, Person
from messaging import access, free_text
from messaging.models import Attachment

MEGABYTE = 1_000_000
MAX_FILE_MB = 10
MAX_MESSAGE_MB = settings.ATTACHMENTS_MAX_BYTES // MEGABYTE
MAX_FILES = 10
NAME_LENGTH = 200


def upload(file: "File[bytes]", *, by: Person, now: datetime) -> Attachment:
    centre = access.centre_of(by)
    name = free_text.line(PureWindowsPath(file.name or "").name, field="file", limit=NAME_LENGTH)
    if not name or not file.size:
        raise ValidationError({"file": _("This file is empty or has no name. Choose it again.")})
    if file.size > MAX_FILE_MB * MEGABYTE:
        refusal = _("%(name)s has %(size).1f MB, and a file may have %(limit)d MB.")
        words = {"name": name, "size": _megabytes(file.size), "limit": MAX_FILE_MB}
        raise ValidationError({"file": refusal % words})
    return Attachment.objects.create(
        centre=centre,
        name=name,
        content_type=mimetypes.guess_type(name)[0] or "application/octet-stream",
        size=file.size,
        content=file.read(),
        uploaded_at=now,
    )


def chosen(ids: Collection[int], sender: Centre) -> list[Attachment]:
    """The uploads that a message names, if they are the sender's and fit into one message."""
    if not ids:
        return []
    if len(set(ids)) > MAX_FILES:
        raise ValidationError({"attachments": _("A message may have %d files.") % MAX_FILES})
    files = list(Attachment.objects.filter(centre=sender, pk__in=ids))
    if missing := set(ids) - {file.pk for file in files}:
        refusal = _("Your centre has uploaded no file with the id %d.") % min(missing)
        raise ValidationError({"attachments": refusal})
    if (size := _megabytes(sum(file.size for file in files))) > MAX_MESSAGE_MB:
        refusal = _("These files have %(size).1f MB, and a message may have %(limit)d MB.")
        raise ValidationError({"attachments": refusal % {"size": size, "limit": MAX_MESSAGE_MB}})
    return files


def _megabytes(size: int) -> float:
    """Rounded up, so that what is a byte too large reads as too large."""
    return math.ceil(size * 10 / MEGABYTE) / 10

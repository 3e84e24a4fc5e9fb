"""Beginning to enter a message: from a file, from a mail under review, or from nothing."""

from datetime import datetime

from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile, File
from django.db import transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from alertplan.centres.models import Person
from messaging import access, attachments
from messaging.fallback import reading, scans
from messaging.fallback.kit.packing import owner
from messaging.fallback.models import Paper
from messaging.inbound import mails
from messaging.inbound.models import Arrival

MAX_BYTES = mails.MAX_BYTES


def unfinished(person: Person) -> QuerySet[Paper]:
    """A centre's people share them, since a shift may end before the typing does."""
    return Paper.objects.filter(centre=owner(person), entered_as=None)


def paper(person: Person, pk: int) -> Paper:
    return get_object_or_404(Paper.objects.filter(centre=owner(person)), pk=pk)


def begin(*, by: Person, now: datetime) -> Paper:
    return Paper.objects.create(centre=owner(by), begun_at=now)


def content_of(file: "File[bytes]") -> bytes:
    content: bytes = file.read(MAX_BYTES + 1)
    if not content:
        raise ValidationError(_("The file is empty."))
    if len(content) > MAX_BYTES:
        raise ValidationError(_("A file may have %d MB, and this has more.") % (MAX_BYTES // 10**6))
    return content


@transaction.atomic
def begin_with_file(file: "File[bytes]", *, by: Person, now: datetime) -> Paper:
    owner(by)
    content = content_of(file)
    written, text = reading.in_file(content)
    if written is None:
        return _with_scan(content, file.name or "", by, now)
    begun = reading.paper_of(written, text=text, by=by, now=now)
    begun.save()
    return begun


@transaction.atomic
def begin_with_mail(arrival: Arrival, *, by: Person, now: datetime) -> Paper:
    """A cut-off centre's mail that was not sent on. Entering it takes it off the review list."""
    access.arrival(by, arrival.pk)
    if begun := unfinished(by).filter(arrival=arrival).first():
        return begun
    mail = mails.read_mail(bytes(arrival.raw))
    found = reading.in_mail(mail)
    if found.others and not found.forms:
        begun = _with_scan(found.others[0].content, found.others[0].name, by, now)
    else:
        begun = reading.paper_of(reading.the_form_in(mail), text=mail.subject, by=by, now=now)
    begun.arrival, begun.has_gone_out = arrival, False
    begun.save()
    return begun


def discard(begun: Paper, *, by: Person) -> None:
    unfinished(by).filter(pk=begun.pk).delete()


def _with_scan(content: bytes, name: str, by: Person, now: datetime) -> Paper:
    pages = scans.count_pages(content)
    scan = attachments.upload(ContentFile(content, name), by=by, now=now)
    return Paper.objects.create(centre=owner(by), scan=scan, scan_pages=pages, begun_at=now)

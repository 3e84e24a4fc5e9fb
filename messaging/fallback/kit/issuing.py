"""Mailing each centre its kit: after a change has settled, and once a quarter."""

from datetime import datetime, timedelta

from django.db import transaction
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from alertplan.centres.models import Centre, CentreKind, Channel, Contact
from messaging import circulars
from messaging.fallback import codes
from messaging.fallback.kit import packing
from messaging.fallback.kit.contents import Contents
from messaging.fallback.models import Kit
from messaging.models import Attachment

SETTLING = timedelta(minutes=30)  # each further change starts it again
LONGEST_STALE = timedelta(hours=6)
SETTING_UP = timedelta(days=1)  # before a centre's first kit, so that a first start mails nobody
QUARTER = timedelta(days=91)
RETRY = timedelta(minutes=30)

SENDING = (CentreKind.CENTRE, CentreKind.INSTITUTE, CentreKind.SECRETARIAT)


def notice_changes(*, now: datetime) -> None:
    for centre in Centre.objects.filter(is_active=True, kind__in=SENDING):
        kit = codes.kit_of(centre)
        with translation.override(None):
            digest = Contents(centre, now).digest
        if digest == kit.digest:
            continue
        since = kit.stale_since or now
        due_at = min(now + SETTLING, since + LONGEST_STALE)
        if kit.mailed_at is None:
            due_at = max(due_at, since + SETTING_UP)
        Kit.objects.filter(pk=kit.pk).update(digest=digest, stale_since=since, due_at=due_at)


def mail_next(*, now: datetime) -> bool:
    """Mail the kit that is longest due. Returns False if none is."""
    addresses = Contact.objects.filter(channel=Channel.EMAIL, is_active=True)
    due = Kit.objects.filter(
        due_at__lte=now, centre__is_active=True, centre__in=addresses.values("centre")
    )
    kit = due.select_related("centre").order_by("due_at", "pk").first()
    if kit is None:
        return False
    # The claim is a lease: if packing fails or the worker dies, the kit falls due again.
    if due.filter(pk=kit.pk).update(due_at=now + RETRY):
        contents = Contents(kit.centre, now)
        _post(kit, contents, packing.pack(contents), now)
    return True


@transaction.atomic
def _post(kit: Kit, contents: Contents, content: bytes, now: datetime) -> None:
    centre = kit.centre
    Kit.objects.filter(pk=kit.pk).update(mailed_at=now)
    unchanged = Kit.objects.filter(pk=kit.pk, digest=kit.digest)
    unchanged.update(stale_since=None, due_at=now + QUARTER)
    file = Attachment.objects.create(
        centre=centre,
        name=packing.filename(contents),
        content_type=packing.CONTENT_TYPE,
        size=len(content),
        content=content,
        uploaded_at=now,
    )
    with translation.override(centre.language):
        if kit.mailed_at is None:
            why = _("With it, you can send a warning while alertplan cannot be reached.")
        elif kit.stale_since:
            why = _("Contacts, the plan or your fallback code have changed since the last one.")
        else:
            why = _("Nothing has changed. This is the quarterly copy.")
        circulars.tell(
            centre,
            "fallback_kit",
            _("The fallback kit of %s") % centre,
            why,
            _("Unpack it onto a USB stick, print the wall sheet, and throw the old ones away."),
            _("It holds your fallback code, so do not pass it on. You can also download it:"),
            path=reverse("fallback"),
            attachments=[file],
            topic=f"kit:{centre.pk}",
            now=now,
        )

"""Telling all centres of a changed contact. Changes since the last sweep share one notice."""

from datetime import datetime

from django.db import transaction
from django.db.models import Max
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from alertplan.centres import changes
from alertplan.centres.models import Centre, Change
from messaging import circulars
from messaging.directory import listing
from messaging.directory.models import Announced


@transaction.atomic
def announce(plan: str, *, now: datetime) -> None:
    members = circulars.members(plan)
    news = {centre: found for centre in members if (found := _take_news(centre))}
    if not news:
        return
    for to in members.prefetch_related("contacts"):
        with translation.override(to.language):
            circulars.tell(
                to,
                "contacts_changed",
                _("Changed contacts: %s") % ", ".join(centre.code for centre in news),
                *(block for centre in news for block in _blocks(centre, news[centre])),
                _("alertplan uses them already. Please correct your printed lists."),
                path=reverse("directory"),
                now=now,
            )


def _take_news(centre: Centre) -> list[Change]:
    of_contacts = changes.of_contacts(centre)
    latest = of_contacts.aggregate(latest=Max("pk"))["latest"]
    if latest is None:
        return []
    # A centre's first contacts correct nobody's list, and setting up a plan should mail nobody.
    start = latest if _began_with_log(centre) else 0
    mark, __ = Announced.objects.get_or_create(centre=centre, defaults={"last_change": start})
    # Of two workers, only one moves the mark.
    unmoved = Announced.objects.filter(pk=mark.pk, last_change=mark.last_change)
    if latest <= mark.last_change or not unmoved.update(last_change=latest):
        return []
    return list(of_contacts.filter(pk__gt=mark.last_change, pk__lte=latest))


def _began_with_log(centre: Centre) -> bool:
    added = centre.changes.filter(event=changes.Event.CONTACT_ADDED).values("contact")
    return not centre.contacts.exclude(pk__in=added).exists()


def _blocks(centre: Centre, news: list[Change]) -> list[list[str]]:
    return [
        [f"{centre.code}: {centre.name}", *map(changes.describe, news)],
        [_("%s is now reached by:") % centre.code, *listing.as_lines(centre)],
    ]

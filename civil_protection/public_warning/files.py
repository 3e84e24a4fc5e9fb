"""A bulletin as a file, for pages and the API alike."""

from datetime import datetime

from django.http import Http404, HttpResponse, HttpResponseBase
from django.utils.translation import gettext as _

from alertplan.centres.models import Person
from civil_protection.public_warning import aftermath, log
from civil_protection.public_warning.cap.writing import CONTENT_TYPE
from civil_protection.public_warning.models import Bulletin, State
from civil_protection.public_warning.previews import preview_of
from messaging import downloads

MOST_CHARACTERS_OF_CORNERS = 1500  # nobody types in more


def cap(bulletin: Bulletin) -> HttpResponse:
    if bulletin.state != State.SENT:
        raise Http404(_("There is a CAP file once it has been sent."))
    return HttpResponse(bulletin.issue.cap, content_type=f"{CONTENT_TYPE}; charset=utf-8")


def sheet(bulletin: Bulletin, *, by: Person, now: datetime) -> HttpResponseBase:
    """The paper from which a real MoWaS station enters the warning."""
    aftermath.require_fit_for_hand_over(bulletin, now)
    preview = preview_of(bulletin, now=now)
    polygons = preview.polygons if bulletin.draft.polygon or not preview.facts.keys else []
    entries = log.entries(by, bulletin.warning).filter(bulletin=bulletin)
    context = {
        "bulletin": bulletin,
        "warning": bulletin.warning,
        "preview": preview,
        "polygons": polygons,
        "has_many_corners": sum(map(len, polygons)) > MOST_CHARACTERS_OF_CORNERS,
        "first": bulletin.warning.issues.exclude(bulletin=bulletin).first(),
        "decision": entries.filter(event=log.Event.DECIDED).last(),
        "zone": bulletin.station.centre.zone,
        "now": now,
    }
    return downloads.report(
        "public_warning/sheet.html", context, filename=f"mowas-{bulletin.pk}.pdf"
    )

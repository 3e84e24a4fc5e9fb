"""The three forms and the fax packet, as sheets. Without a post, a form is blank."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from django.utils.translation import get_language, pgettext
from django.utils.translation import gettext as _

from alertplan.reading.phones import write_phone
from alertplan.reading.times import write_moment
from civil_protection.wide_area.models import Incident, Post
from forms_templates.sheets import Box, Entry, Group, Part, Section, Sheet

REGISTRATION, STAND_DOWN, OVERVIEW = "FB VI-Fw-0006", "FB VI-Fw-0006a", "FB VI-Fw-0007"
BLANK_ROWS = 14
ROOM_TO_WRITE = "\n".join("\N{NO-BREAK SPACE}" * 3)


def registration(post: Post | None = None) -> Sheet:
    ways = [(_("with the software"), False), (_("by fax"), True)]
    boxes = tuple(Box(label=(way,), ticked=bool(post and post.by_fax == fax)) for way, fax in ways)
    return _sheet(
        _("Registration of a command post"),
        REGISTRATION,
        _section(
            _("Command post"),
            *_naming(post),
            _line(_("Ready from"), post and _moment(post.ready_at, post)),
            Entry(label=(_("It works"),), boxes=boxes),
        ),
        _section(
            _("How to reach it"),
            _line(_("Telephone"), post and write_phone(post.telephone)),
            _line(_("Fax"), post and write_phone(post.fax)),
            _line(_("Radio call sign and group"), post and post.radio),
        ),
        _section(
            _("The standing response order (AAO) is suspended in this area"),
            _line(_("Authorised by"), post and post.suspended_by),
            Entry(label=(_("Signature"),), shape="text", value=("\n",) if post is None else ()),
        ),
        closing=_("To the control centre and the district situation centre"),
    )


def stand_down(post: Post | None = None) -> Sheet:
    ended_at = post and post.stood_down_at and _moment(post.stood_down_at, post)
    return _sheet(
        _("Stand-down of a command post"),
        STAND_DOWN,
        _section(_("Command post"), *_naming(post), _line(_("Stands down at"), ended_at)),
        _section(
            _("The standing response order (AAO) is in force again"),
            _line(_("Authorised by"), post and post.reinstated_by),
            Entry(label=(_("Signature"),), shape="text", value=("\n",) if post is None else ()),
        ),
        closing=_("To the control centre and the district situation centre"),
    )


def overview(
    post: Post | None = None,
    incidents: Sequence[Incident] = (),
    *,
    part: str = "",
    now: datetime | None = None,
) -> Sheet:
    rows = [_row(incident) for incident in incidents]
    if post is None:
        rows = [_cells(ROOM_TO_WRITE, "", "", "")] * BLANK_ROWS
    sites = Section(
        title=(
            pgettext("civil protection", "Open incidents") if rows else _("No incident is open."),
        ),
        table=bool(rows),
        row_label=(_("Number, priority, time"),),
        groups=tuple(rows),
    )
    as_of = _line(_("As of"), post and now and _moment(now, post))
    return _sheet(
        f"{_('Overview of incident sites')} {part}".strip(),
        OVERVIEW,
        _section(_("Command post"), *_naming(post), as_of),
        sites,
    )


def packet(
    post: Post, number: int, incidents: Sequence[Incident], twins: Mapping[int, int], now: datetime
) -> Sheet:
    groups = []
    for incident in incidents:
        lines = [incident.where, *_particulars(incident)]
        if twin := twins.get(incident.number):
            lines.append(_("Same address as no. %d.") % twin)
        entry = Entry(shape="text", value=("\n".join(lines),))
        groups.append(Group(caption=(" · ".join(_heading(incident)),), entries=(entry,)))
    return _sheet(
        _("Packet %d") % number,
        f"{post.office.centre.code} / {number}",
        _section("", _line(_("Command post"), post), _line(_("As of"), _moment(now, post))),
        Section(title=(_("New incidents: %d") % len(incidents),), groups=tuple(groups)),
        closing=_("If a packet number is missing, ring the control centre."),
    )


def _row(incident: Incident) -> Group:
    standing = [incident.get_status_display(), *(r.name for r in incident.resources_out)]
    if incident.post_id is None:
        standing.insert(0, _("STAYS WITH THE CONTROL CENTRE"))
    elif incident.packet:
        standing.append(_("Faxed before: %s") % incident.packet)
    return _cells(
        " · ".join(_heading(incident)),
        incident.where,
        " · ".join(_particulars(incident)),
        " · ".join(standing),
    )


def _cells(caption: str, *values: str) -> Group:
    labels = (_("Address"), _("What"), _("Status and resources"))
    cells = (Entry(label=(a,), value=(b,)) for a, b in zip(labels, values, strict=True))
    return Group(caption=(caption,), entries=tuple(cells))


def _heading(incident: Incident) -> list[str]:
    time = incident.recorded_at.astimezone(incident.control.centre.zone)
    return [_("No. %d") % incident.number, _("Priority %d") % incident.priority, f"{time:%H:%M}"]


def _particulars(incident: Incident) -> list[str]:
    caller = incident.caller and _("Caller: %s") % incident.caller
    return [line for line in (incident.what, incident.details, caller) if line]


def _naming(post: Post | None) -> list[Entry]:
    return [
        _line(_("Name"), post),
        _line(_("District"), post and post.district),
        _line(_("Area"), post and ", ".join(m.name for m in post.area.all())),
    ]


def _moment(moment: datetime, post: Post) -> str:
    return write_moment(moment, post.office.centre.zone)


def _line(label: str, value: object) -> Entry:
    return Entry(label=(label,), value=(str(value),) if value else ())


def _section(title: str, *entries: Entry) -> Section:
    return Section(title=(title,) if title else (), groups=(Group(entries=entries),))


def _sheet(title: str, reference: str, *sections: Section, closing: str = "") -> Sheet:
    is_official = reference in (REGISTRATION, STAND_DOWN, OVERVIEW)
    part = Part(banner=(title,), sections=sections, closing=(closing,) if closing else ())
    return Sheet(
        languages=(get_language() or "en",),
        kind=(title,),
        reference=reference,
        title=title,
        caveat=(_("Not the official layout"),) if is_official else (),
        parts=(part,),
        page_word=(_("Page"),),
    )

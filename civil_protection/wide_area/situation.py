"""How things stand in each municipality, in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from django.db.models import Count
from django.utils.translation import gettext as _

from civil_protection.wide_area.models import (
    IS_OPEN,
    Assignment,
    District,
    Incident,
    Municipality,
    Priority,
)


@dataclass
class Standing:
    municipality: Municipality
    open: dict[int, int] = field(default_factory=lambda: dict.fromkeys(Priority.values, 0))
    fire_districts_out: int = 0


def standings(districts: Iterable[District]) -> dict[int, list[Standing]]:
    """By the district's id."""
    municipalities = Municipality.objects.filter(district__in=districts)
    found = {m.pk: Standing(m) for m in municipalities.select_related("post__office__centre")}

    incidents = Incident.objects.filter(IS_OPEN, municipality__in=list(found)).order_by()
    for pk, priority, count in incidents.values_list("municipality", "priority").annotate(
        Count("pk")
    ):
        found[pk].open[priority] = count

    home = "resource__fire_district__municipality"
    out = Assignment.objects.filter(released_at=None, **{f"{home}__in": list(found)}).order_by()
    for pk, count in out.values_list(home).annotate(
        Count("resource__fire_district", distinct=True)
    ):
        found[pk].fire_districts_out = count

    by_district = defaultdict(list)
    for standing in found.values():
        by_district[standing.municipality.district_id].append(standing)
    return by_district


def in_words(district: District) -> list[str]:
    rows = standings([district])[district.pk]
    total = sum(sum(row.open.values()) for row in rows)
    lines = [district.get_stage_display(), _("Open incidents: %d") % total]
    for row in rows:
        figures = {
            "name": row.municipality,
            "open": " / ".join(map(str, row.open.values())),
            "out": row.fire_districts_out,
            "command": row.municipality.post or district.control,
        }
        line = _(
            "%(name)s: %(open)s open at priority 1 / 2 / 3. Fire districts out: %(out)d. "
            "In command: %(command)s."
        )
        lines.append(line % figures)
    return lines

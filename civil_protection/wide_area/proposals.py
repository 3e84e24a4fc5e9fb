"""The grounds on which stage 2 is proposed. A person sets it."""

from collections.abc import Sequence
from datetime import datetime

from django.utils.translation import gettext as _

from civil_protection.public_warning import regional_keys, shapes
from civil_protection.public_warning.foreign.in_force import standing
from civil_protection.public_warning.models import ForeignWarning
from civil_protection.wide_area.models import District, Municipality, Stage
from civil_protection.wide_area.situation import Standing

MOST_FIRE_DISTRICTS = 2


def severe_weather(now: datetime) -> list[ForeignWarning]:
    severe = standing(now).filter(severity__in=("Severe", "Extreme"))
    return [warning for warning in severe if "Met" in warning.categories]


def grounds(
    district: District, rows: Sequence[Standing], weather: Sequence[ForeignWarning]
) -> list[str]:
    if district.stage >= Stage.TWO:
        return []
    warned = [
        _("Severe-weather warning: %s.") % str(warning).rstrip(".")
        for warning in weather
        if any(_covers(warning, row.municipality) for row in rows)
    ]
    busy = [
        _("%(count)d fire districts of %(name)s are out.")
        % {"count": row.fire_districts_out, "name": row.municipality}
        for row in rows
        if row.fire_districts_out > MOST_FIRE_DISTRICTS
    ]
    return list(dict.fromkeys(warned + busy))


def _covers(warning: ForeignWarning, town: Municipality) -> bool:
    if town.code and regional_keys.meet([regional_keys.read_key(town.code)], warning.keys):
        return True
    if town.lat is None or not warning.outline:
        return False
    return shapes.meet({"type": "Point", "coordinates": [town.lon, town.lat]}, warning.outline)

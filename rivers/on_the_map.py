"""A spill on a map. A plan knows where its towns are, but not how the river winds between them."""

import math
from itertools import pairwise

from django.utils.translation import gettext as _

from alertplan.maps.features import Feature, point
from rivers.places import Place, position_on_main
from rivers.schema.plan import Plan

KM_A_DEGREE = 111.2
LEAST_DOUBT_KM = 2


def around(plan: Plan, place: Place) -> list[Feature]:
    """The two towns either side, and the spill between them. Empty where that cannot be said."""
    at = position_on_main(plan, place)
    towns = sorted(
        (plan.main.position(town.km, town.km_system), town.name, town.lat, town.lon)
        for town in plan.main.towns
        if town.lat is not None and town.lon is not None
    )
    for (start, above, lat1, lon1), (end, below, lat2, lon2) in pairwise(towns):
        if at is None or not start <= at <= end or start == end:
            continue
        share = (at - start) / (end - start)
        lat, lon = lat1 + share * (lat2 - lat1), lon1 + share * (lon2 - lon1)
        # The more the river exceeds the straight line, the further it can stray from it.
        straight = KM_A_DEGREE * math.hypot(
            lat2 - lat1, (lon2 - lon1) * math.cos(math.radians(lat))
        )
        slack = math.sqrt(max((end - start) ** 2 - straight**2, 0))
        doubt_km = max(slack * math.sqrt(share * (1 - share)), LEAST_DOUBT_KM)
        spill = {"state": "danger", "approximate": True, "label": _("Approximate place")}
        return [
            point(lat=lat1, lon=lon1, label=above, named=True),
            point(lat=lat2, lon=lon2, label=below, named=True),
            point(lat=lat, lon=lon, radius=round(doubt_km * 1000), **spill),
            point(lat=lat, lon=lon, mark="≈", **spill),
        ]
    return []

"""The ways in which a year is broken down. Page, API and files all count through these."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from django.utils.dates import MONTHS
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from messaging.statistics.models import GRAVITY, Cause
from rivers.places import OTHER_WATER, river_name
from rivers.schema.plan import Plan
from rivers.vocabulary import Group, Kind

UNKNOWN = "unknown"
TOP_BAND = 6
BANDS = (*map(str, range(TOP_BAND + 1)), UNKNOWN)


class Facet(NamedTuple):
    """`key_of` takes a `Case`, or any row with the fields that it reads."""

    name: str
    title: StrOrPromise
    key_of: Callable[[Any], str]
    label_of: Callable[[str, Plan], object]
    # The keys that show even at zero, in their order. Others follow, the most frequent first.
    fixed: Callable[[Plan], Sequence[str]] = lambda plan: ()


def band_of(index: float | None) -> str:
    """The whole number at or under the index, from 0 to 6."""
    return UNKNOWN if index is None else str(min(max(math.floor(index), 0), TOP_BAND))


def kinds_counted(plan: Plan) -> list[str]:
    return [kind.value for kind in GRAVITY if kind in plan.procedure.kinds]


def _band(key: str, plan: Plan) -> str:
    if key == UNKNOWN:
        return gettext("amount not known")
    if key == "0":
        return gettext("under 1")
    if int(key) == TOP_BAND:
        return gettext("%d or more") % TOP_BAND
    return gettext("%(low)d to under %(high)d") % {"low": int(key), "high": int(key) + 1}


def _centre(code: str, plan: Plan) -> str:
    if code in plan.centres:
        return f"{code} {plan.centres[code].city}".strip()
    return gettext("not known") if code == UNKNOWN else code


def _river(river: str, plan: Plan) -> str:
    if river in plan.rivers or river == OTHER_WATER:
        return river_name(plan, river)
    return gettext("not known") if river == UNKNOWN else river


KIND = Facet("kind", _("Kind"), lambda c: c.kind, lambda k, p: Kind(k).label, kinds_counted)
MONTH = Facet(
    "month",
    _("Month"),
    lambda case: str(case.day.month),
    lambda key, plan: MONTHS[int(key)],
    lambda plan: [str(month) for month in MONTHS],
)
CENTRE = Facet(
    "centre", _("Centre"), lambda c: c.centre or UNKNOWN, _centre, lambda plan: plan.alert_centres
)
RIVER = Facet("river", _("River"), lambda case: case.river or UNKNOWN, _river)
GROUP = Facet(
    "substance_group",
    _("Substance group"),
    lambda case: case.group,
    lambda key, plan: Group(key).label,
    lambda plan: Group.values,
)
CAUSE = Facet("cause", _("Cause"), lambda case: case.cause, lambda key, plan: Cause(key).label)
RISK = Facet(
    "water_risk_index",
    _("Water risk index"),
    lambda c: band_of(c.risk_index),
    _band,
    lambda p: BANDS,
)
FACETS = (KIND, MONTH, CENTRE, RIVER, GROUP, CAUSE, RISK)

"""Writing estimates with no more digits than they deserve."""

from decimal import Decimal

from django.utils.translation import gettext as _

from alertplan.reading.numbers import write_number

HOURS_BEFORE_DAYS = 48


def significant(value: float, digits: int = 3) -> float:
    return float(f"{value:.{digits}g}")


def rounded(value: float | Decimal, digits: int = 3) -> str:
    return write_number(significant(float(value), digits))


def write_hours(hours: float) -> str:
    """Such as "20 min", "7.5 h", "26 h" or "3 d 23 h"."""
    if round(hours * 60) < 60:
        return _("%(minutes)d min") % {"minutes": round(hours * 60)}
    if round(hours) < HOURS_BEFORE_DAYS:
        return _("%(hours)s h") % {"hours": rounded(hours, 2)}
    days, rest = divmod(round(hours), 24)
    return _("%(days)d d %(hours)d h") % {"days": days, "hours": rest}

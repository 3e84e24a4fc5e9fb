"""The units of concentrations and loads. Converting is exact: 0.003 mg/l is 3 µg/l, no more."""

import re
from decimal import Decimal
from typing import Literal

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from alertplan.reading.units import read_unit, write_unit

Dimension = Literal["number", "in_water", "in_sediment", "conductivity", "bq_l", "mass", "bq"]

# Each unit as a power of ten of the first in its row.
_POWERS: dict[Dimension, dict[str, int]] = {
    "number": {"": 0},
    "in_water": {"µg/l": 0, "ng/l": -3, "mg/l": 3, "g/l": 6, "µg/m3": -3, "mg/m3": 0, "g/m3": 3},
    "in_sediment": {"µg/kg": 0, "ng/kg": -3, "mg/kg": 3, "g/kg": 6, "ng/g": 0, "µg/g": 3},
    "conductivity": {"µS/cm": 0, "mS/cm": 3, "mS/m": 1, "S/m": 4},
    "bq_l": {"Bq/l": 0, "mBq/l": -3, "kBq/l": 3, "Bq/m3": -3},
    "mass": {"kg": 0, "g": -3, "t": 3},
    "bq": {"Bq": 0, "kBq": 3, "MBq": 6, "GBq": 9, "TBq": 12},
}
DIMENSIONS = {unit: dimension for dimension, units in _POWERS.items() for unit in units}
LOAD_UNITS = (*_POWERS["mass"], *_POWERS["bq"])
CONCENTRATION_UNITS = tuple(unit for unit in DIMENSIONS if unit not in LOAD_UNITS)

_NO_UNIT = re.compile(r"|[-–/1]|\[-\]|ph|ohne|dimsls|none", re.IGNORECASE)
# What laboratories add without changing the unit: dry mass, or the element that was weighed.
_REMARK = re.compile(r" \(?(?:T[SMR]|d[sgwm]|suš\.?|O2|Cl|CN|C)\)?(?=/|$)", re.IGNORECASE)


def read_concentration_unit(typed: str) -> str:
    """As read_unit, and "mg/kg TS" gives "mg/kg". A pH has the empty unit."""
    text = typed.strip()
    if _NO_UNIT.fullmatch(text):
        return ""
    text = re.sub("^u(?=S)", "µ", _REMARK.sub("", text), flags=re.IGNORECASE)
    return read_unit(text, [unit for unit in CONCENTRATION_UNITS if unit])


def base_unit(unit: str) -> str:
    """The one unit in which all values of this kind are stored."""
    return next(iter(_POWERS[DIMENSIONS[unit]]))


def convert(value: Decimal, unit: str, to: str) -> Decimal:
    """Raises ValidationError if the two units measure different things."""
    powers = _POWERS[DIMENSIONS[to]]
    if unit in powers:
        return value.scaleb(powers[unit] - powers[to])
    if not unit:
        cause = _("The unit is missing. Give one such as %(to)s.")
    elif not to:
        cause = _("This parameter has no unit, but %(unit)s is given.")
    else:
        cause = _("%(unit)s cannot be converted to %(to)s, the unit of the limit.")
    raise ValidationError(
        cause, code="wrong_unit", params={"unit": write_unit(unit), "to": write_unit(to)}
    )

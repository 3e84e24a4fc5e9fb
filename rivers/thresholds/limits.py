"""Finding a plan's limit for a parameter, and holding a value against it (RH17, EL18)."""

from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from alertplan.reading.names import fold
from alertplan.reading.numbers import Number, write_number
from alertplan.reading.units import write_unit
from rivers.schema.plan import Plan
from rivers.schema.thresholds import Limit, Matrix
from rivers.thresholds.units import DIMENSIONS, LOAD_UNITS, convert
from rivers.wording import in_language


class Threshold(NamedTuple):
    """One limit of one parameter. `group` is the parameter whose limit it is, often itself."""

    parameter: str
    group: str
    name: str
    limit: Limit
    unverified: bool

    @property
    def matrix(self) -> Matrix:
        return "sediment" if DIMENSIONS[self.limit.unit] == "in_sediment" else "water"


class Comparison(NamedTuple):
    threshold: Threshold
    value: Number  # in the unit of the limit
    exceeded: bool

    @property
    def reason(self) -> str:
        limit = self.threshold.limit
        if self.exceeded:
            sentence = _("%(name)s: %(value)s is beyond the plan's limit (%(limit)s).")
        elif self.value.qualifier in ("<", "≤", ">", "≥"):
            sentence = _("%(name)s: %(value)s does not show that the limit (%(limit)s) is passed.")
        else:
            sentence = _("%(name)s: %(value)s is within the plan's limit (%(limit)s).")
        return sentence % {
            "name": self.threshold.name,
            "value": write_value(self.value, limit.unit),
            "limit": write_limit(limit),
        }


def parameter_named(plan: Plan, *names: str) -> str | None:
    """The id of the parameter for the first of these names or CAS numbers that the plan knows."""
    known = plan.thresholds.by_name
    return next((known[key] for name in names if (key := fold(name)) in known), None)


def threshold_of(plan: Plan, parameter: str, *, load: bool = False) -> Threshold | None:
    """The limit for the parameter's concentration, or for its daily load."""
    parameters = plan.thresholds.parameters
    if not (own := parameters.get(parameter)):
        return None
    group = own.counts_as or parameter
    limit = parameters[group].load if load else parameters[group].concentration
    if limit is None:
        return None
    unverified = own.unverified or limit.unverified
    return Threshold(parameter, group, in_language(own.names), limit, unverified)


def compare(plan: Plan, name: str, value: Number | Decimal, unit: str) -> Comparison | None:
    """Hold a concentration, or a load if the unit is one such as kg, against the plan's limit.

    `name` is any name, id or CAS number. None means that the plan has no limit which this unit
    fits: none for the substance, or one in sediment for a value in water.
    """
    parameter = parameter_named(plan, name)
    threshold = threshold_of(plan, parameter, load=unit in LOAD_UNITS) if parameter else None
    if threshold is None or DIMENSIONS.get(unit) != DIMENSIONS[threshold.limit.unit]:
        return None
    number = value if isinstance(value, Number) else Number(value)
    converted = number._replace(value=convert(number.value, unit, threshold.limit.unit))
    return Comparison(threshold, converted, exceeds(threshold.limit, converted))


def exceeds(limit: Limit, number: Number) -> bool:
    """Whether the number shows the limit to be passed. "<5" never shows that 3 is."""
    match number.qualifier:
        case "<":
            return limit.below is not None and number.value <= limit.below
        case "≤":
            return limit.below is not None and number.value < limit.below
        case ">":
            return limit.above is not None and number.value >= limit.above
        case "≥":
            return limit.above is not None and number.value > limit.above
        case _:
            return limit.is_passed_by(number.value)


def write_value(number: Number, unit: str) -> str:
    return f"{number} {write_unit(unit)}".rstrip()


def write_limit(limit: Limit) -> str:
    """What passes the limit: "> 3 µg/l", or "< 6.5, > 9.5"."""
    sides = (("<", limit.below), (">", limit.above))
    text = ", ".join(f"{sign} {write_number(value)}" for sign, value in sides if value is not None)
    return f"{text} {write_unit(limit.unit)}".rstrip()


def excess(limit: Limit, value: Decimal) -> Decimal:
    """How far the value lies beyond the limit, to tell the worse of two."""
    over = [] if limit.above is None else [value - limit.above]
    under = [] if limit.below is None else [limit.below - value]
    return max(over + under)


def rounded_beside(limit: Limit, value: Decimal) -> Decimal:
    """The value to three digits, or to as many as keep it off the limit and on its side."""
    for places in range(max(2 - value.adjusted(), 0), 27 - value.adjusted()):
        if places == 3 and value >= 1:
            continue  # 2.112 is written 2.1120, which would show a digit that is not true
        rounded = round(value, places)
        on_the_limit = rounded != value and rounded in (limit.above, limit.below)
        if not on_the_limit and limit.is_passed_by(rounded) == limit.is_passed_by(value):
            return rounded
    return value

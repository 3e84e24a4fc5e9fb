"""Where something happened: reading it, checking it against the plan, and saying it."""

from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any, Self

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from alertplan.reading.names import fold
from alertplan.reading.numbers import read_km, write_number
from rivers.schema.base import Wording
from rivers.schema.plan import Plan
from rivers.schema.rivers import OTHER_WATER as OTHER_WATER
from rivers.vocabulary import Bank
from rivers.wording import in_language, translated

# A tributary's km decide nothing, so they only have to be believable.
TRIBUTARY_LIMITS = (0.0, 1500.0)


@dataclass(frozen=True)
class Place:
    river: str
    km: float | None = None  # on `river` itself, even where that is a tributary or unlisted
    km_system: str | None = None  # only on a river that has several
    bank: str | None = None
    flows_into: str | None = None  # only for OTHER_WATER

    @classmethod
    def from_report(cls, report: Mapping[str, Any]) -> Self:
        """The place of a report that was checked when it was filed."""
        km = report.get("km")
        return cls(
            river=report.get("river") or OTHER_WATER,
            km=None if km in (None, "") else float(km),
            km_system=report.get("km_system") or None,
            bank=report.get("bank") or None,
            flows_into=report.get("flows_into") or None,
        )

    @property
    def listed_water(self) -> str | None:
        """The river itself, or for an unlisted water the one that it flows into."""
        return self.flows_into if self.river == OTHER_WATER else self.river


def locate(
    plan: Plan,
    *,
    sender: str | None,
    river: str | None,
    km: str | float | None = None,
    km_system: str | None = None,
    bank: str | None = None,
    flows_into: str | None = None,
) -> Place:
    """Read a place as it was typed. Everything that is wrong with it is raised at once."""
    errors: dict[str, ValidationError] = {}

    def attempt(field: str, read: Any, *typed: Any) -> Any:
        try:
            return read(plan, *typed)
        except ValidationError as error:
            errors[field] = error
            return None

    water = attempt("river", _read_water, river)
    side = attempt("bank", _read_bank, bank) if bank else None
    into = number = system = None
    if water == OTHER_WATER and flows_into:
        into = attempt("flows_into", _read_receiving_water, flows_into)
    if water == plan.main_river and km_system:
        system = attempt("km_system", _read_system, km_system)
    if water and km is not None and str(km).strip() and "km_system" not in errors:
        number = attempt("km", _read_km, water, km, system)
    if water == plan.main_river and number is not None and system is None:
        system = attempt("km_system", _infer_system, sender, number)
    if errors:
        raise ValidationError(errors)
    return Place(water, number, system if len(plan.main.km_systems) > 1 else None, side, into)


def km_limits(plan: Plan, river: str, km_system: str | None = None) -> list[tuple[float, float]]:
    """The lowest and highest km of each of a river's systems, or of the one named."""
    if river != plan.main_river:
        return [TRIBUTARY_LIMITS]
    systems = plan.main.km_systems
    if km_system in systems:
        return [systems[km_system].limits]
    return [system.limits for system in systems.values()]


def waters_below(plan: Plan, river: str) -> list[str]:
    """A river and each water that carries it on, down to the main river."""
    waters = [river]
    while into := plan.rivers[waters[-1]].flows_into:
        waters.append(into)
    return waters


def entering_water(plan: Plan, place: Place) -> str | None:
    """The tributary through which a place drains into the main river, if it is known."""
    if place.listed_water not in plan.rivers or place.listed_water == plan.main_river:
        return None
    return waters_below(plan, place.listed_water)[-2]


def position(plan: Plan, place: Place) -> float | None:
    """Kilometres below the top of the main river. A tributary counts at its mouth."""
    if place.river == plan.main_river and place.km is not None:
        return plan.main.position(place.km, place.km_system)
    tributary = entering_water(plan, place)
    mouth = plan.rivers[tributary].mouth if tributary else None
    return plan.main.position(mouth.km, mouth.km_system) if mouth else None


def position_on_main(plan: Plan, place: Place | None) -> float | None:
    """As `position`, but only for a km of the main river itself."""
    return position(plan, place) if place and place.river == plan.main_river else None


def river_name(plan: Plan, river: str) -> str:
    """A river's name in the active language."""
    if river == OTHER_WATER:
        return _("Other water")
    return translated(plan, plan.rivers[river].names) if river in plan.rivers else river


def km_unit(plan: Plan, km: float, km_system: str | None) -> Wording:
    """What stands before a km of the main river: "km", or "Czech km"."""
    return plan.main.km_systems[plan.main.system(km_system, km)].names or {"en": "km"}


def describe(plan: Plan, place: Place) -> str:
    """Such as "Elbe, Czech km 920.6, left bank", in the active language."""
    parts = [river_name(plan, place.river)]
    if place.flows_into:
        parts.append(
            _("flowing into the %(river)s") % {"river": river_name(plan, place.flows_into)}
        )
    if place.km is not None:
        on_main = place.river == plan.main_river
        unit = in_language(km_unit(plan, place.km, place.km_system)) if on_main else "km"
        parts.append(f"{unit} {write_number(place.km)}")
    if place.bank:
        banks = {"left": _("left bank"), "middle": _("midstream"), "right": _("right bank")}
        parts.append(banks[place.bank])
    return ", ".join(parts)


def _read_water(plan: Plan, typed: str | None) -> str:
    name = fold(typed or "")
    if not name:
        raise ValidationError(_("Say which water it is."), code="required")
    if name == OTHER_WATER:
        return OTHER_WATER
    if name in plan.rivers_by_name:
        return plan.rivers_by_name[name]
    message = _('The plan does not list this water. Choose "other" and say what it flows into.')
    for close in get_close_matches(name[:60], plan.rivers_by_name, n=1, cutoff=0.75):
        meant = river_name(plan, plan.rivers_by_name[close])
        message += " " + _("Or did you mean the %(river)s?") % {"river": meant}
    raise ValidationError(message, code="unknown_river")


def _read_receiving_water(plan: Plan, typed: str) -> str:
    if fold(typed) in plan.rivers_by_name:
        return plan.rivers_by_name[fold(typed)]
    raise ValidationError(
        _("Name the first listed river that the water reaches: %(rivers)s."),
        code="unknown_river",
        params={"rivers": ", ".join(sorted(river_name(plan, river) for river in plan.rivers))},
    )


def _read_bank(plan: Plan, typed: str) -> str:
    for bank in Bank:
        if fold(typed) in (bank.value, fold(str(bank.label))):
            return bank.value
    raise ValidationError(_("The bank is left, middle or right."), code="unknown_bank")


def _read_system(plan: Plan, typed: str) -> str:
    for name, system in plan.main.km_systems.items():
        if fold(typed) in map(fold, (name, *system.names.values())):
            return name
    raise ValidationError(
        _("The km system is one of: %(systems)s."),
        code="unknown_km_system",
        params={"systems": ", ".join(plan.main.km_systems)},
    )


def _read_km(plan: Plan, river: str, typed: str | float, km_system: str | None) -> float:
    limits = km_limits(plan, river, km_system)
    km = read_km(typed, limits)
    if any(low <= km <= high for low, high in limits):
        return km
    systems = plan.main.km_systems.values() if river == plan.main_river else ()
    units = {system.limits: in_language(system.names) for system in systems}
    ranges = [
        _("%(system)s %(low)s to %(high)s")
        % {
            "system": units.get((low, high)) or "km",
            "low": write_number(low),
            "high": write_number(high),
        }
        for low, high in limits
    ]
    raise ValidationError(
        _("%(km)s is not on the river (%(river)s: %(ranges)s)."),
        code="km_off_river",
        params={
            "km": write_number(km),
            "river": river_name(plan, river),
            "ranges": "; ".join(ranges),
        },
    )


def _infer_system(plan: Plan, sender: str | None, km: float) -> str:
    """A km that fits several systems is the one in the sender's stretch (EL1)."""
    fitting = [name for name, system in plan.main.km_systems.items() if system.holds(km)]
    if len(fitting) == 1:
        return fitting[0]
    centre = (plan.centres[sender].serves or sender) if sender in plan.centres else None
    spans = [span for span in plan.spans if span.centre == centre]
    own = [n for n in fitting if any(s.top <= plan.main.position(km, n) <= s.end for s in spans)]
    if len(own) == 1:
        return own[0]
    readings = (f"{in_language(km_unit(plan, km, n))} {write_number(km)} ({n})" for n in fitting)
    raise ValidationError(
        _("The river has this km more than once. Say which you mean: %(readings)s."),
        code="ambiguous_km",
        params={"readings": "; ".join(readings)},
    )

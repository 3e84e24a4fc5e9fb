"""What a service on a distribution list asks for, checked against its centre's plan."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from messaging.models import Unit
from rivers.places import locate
from rivers.schema.plan import Plan


@dataclass(frozen=True, kw_only=True)
class Terms:
    """As they were typed. The defaults ask for every real message."""

    unit: str = Unit.SERVICE
    kinds: Collection[str] = ()
    from_km: str | float | None = None
    to_km: str | float | None = None
    km_system: str = ""
    gets_exercises: bool = False


def checked(terms: Terms, plan: Plan) -> dict[str, Any]:
    """The fields of a `Subscription`. Raises ValidationError."""
    if terms.unit not in Unit.values:
        raise ValidationError({"unit": _("Choose one of: %s.") % ", ".join(Unit.values)})
    offered = [kind.value for kind in plan.procedure.kinds]
    if not set(terms.kinds) <= set(offered):
        raise ValidationError({"kinds": _("Choose from: %s.") % ", ".join(offered)})
    return {
        "unit": terms.unit,
        "kinds": [kind for kind in offered if kind in terms.kinds],
        "gets_exercises": terms.gets_exercises,
        **_stretch(terms, plan),
    }


def _stretch(terms: Terms, plan: Plan) -> dict[str, Any]:
    typed = {"from_km": terms.from_km, "to_km": terms.to_km}
    given = {end: km for end, km in typed.items() if km not in (None, "")}
    system = terms.km_system if given and len(plan.main.km_systems) > 1 else None
    if system is not None and system not in plan.main.km_systems:
        raise ValidationError({"km_system": _("Say in which system these km are counted.")})

    ends, errors = {}, {}
    for end, km in given.items():
        try:
            place = locate(plan, sender=None, river=plan.main_river, km=km, km_system=system)
            ends[end] = place.km
        except ValidationError as refusal:
            errors[end] = ValidationError(refusal.messages)
    if errors:
        raise ValidationError(errors)

    top, end_km = ends.get("from_km"), ends.get("to_km")
    if top is not None and end_km is not None:
        if top == end_km:
            raise ValidationError({"to_km": _("The two ends are the same km.")})
        # Some rivers count toward their source. Typed either way round, it is the same stretch.
        top, end_km = sorted((top, end_km), key=lambda km: plan.main.position(km, system))
    return {"from_km": top, "to_km": end_km, "km_system": system or ""}

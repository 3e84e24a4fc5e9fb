"""Finding the km by the name of a town on the main river."""

from collections.abc import Mapping
from typing import Any

from alertplan.reading.names import fold
from rivers.places import Place, position
from rivers.schema.plan import Plan
from rivers.schema.rivers import Town

FAR_KM = 30


def town_named(plan: Plan, given: Mapping[str, Any]) -> Town | None:
    if given.get("river") != plan.main_river:
        return None
    name = fold(given.get("place") or "")
    return next((town for town in plan.main.towns if fold(town.name) == name), None)


def place_of(plan: Plan, town: Town) -> Place:
    return Place(plan.main_river, town.km, town.km_system)


def is_far_from(plan: Plan, town: Town, place: Place) -> bool:
    """Whether the km and the town cannot both be right. One wrong digit does that."""
    at = position(plan, place)
    return at is not None and abs(at - plan.main.position(town.km, town.km_system)) > FAR_KM

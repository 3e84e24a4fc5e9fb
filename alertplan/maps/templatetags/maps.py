from collections.abc import Iterable
from typing import Any

from django import template
from django.conf import settings
from django.utils.html import json_script

from alertplan.maps.features import Feature

register = template.Library()


@register.inclusion_tag("maps/map.html", name="map")
def draw_map(
    features: Iterable[Feature] | None = None, *, name: str = "map", label: str = ""
) -> dict[str, Any]:
    """Without `features`, the map shows those of the page's `map_features` of the same name."""
    return {
        "name": name,
        "label": label,
        "features": "" if features is None else map_features(features, name=name),
        "tile_url": settings.TILE_URL,
        "tile_credit": settings.TILE_CREDIT,
    }


@register.simple_tag
def map_features(features: Iterable[Feature], *, name: str = "map") -> str:
    """For the live part of a page. The map stands outside it, and so keeps its view."""
    return json_script(list(features), f"{name}-features")

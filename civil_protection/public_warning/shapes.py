"""Outlines on the map. Stored as GeoJSON geometry, so longitude first; CAP has it second."""

import json
import math
from collections.abc import Iterable
from typing import Any

import shapely
from shapely import MultiPolygon, Point, Polygon, affinity
from shapely.geometry import shape
from shapely.geometry.base import BaseGeometry

from civil_protection.public_warning.cap.alert import Circle, Ring

GeoJSON = dict[str, Any]

KM_A_DEGREE = 111.2
SMALLEST_RADIUS_KM = 0.01  # CAP writes a point as a circle without a radius


def of_cap(polygons: Iterable[Ring], circles: Iterable[Circle]) -> GeoJSON | None:
    """What another issuer meant, mended where its outline is open or crosses itself."""
    mended = [shapely.make_valid(Polygon(ring)) for ring in polygons if len(set(ring)) >= 3]
    return _written([*mended, *map(_disc, circles)])


def union(outlines: Iterable[GeoJSON | None]) -> GeoJSON | None:
    return _written([shape(outline) for outline in outlines if outline])


def meet(one: GeoJSON, other: GeoJSON) -> bool:
    """Whether they share ground. Neighbours that only share a border do not."""
    first, second = shape(one), shape(other)
    return bool(first.intersects(second) and not first.touches(second))


def _disc(circle: Circle) -> BaseGeometry:
    radius = max(circle.radius_km, SMALLEST_RADIUS_KM) / KM_A_DEGREE
    widening = 1 / max(math.cos(math.radians(circle.latitude)), 0.01)
    return affinity.scale(Point(circle.longitude, circle.latitude).buffer(radius), widening, 1)


def _polygons(geometry: BaseGeometry) -> list[Polygon]:
    if isinstance(geometry, Polygon):
        return [] if geometry.is_empty else [geometry]
    return [polygon for part in getattr(geometry, "geoms", []) for polygon in _polygons(part)]


def _written(geometries: list[BaseGeometry]) -> GeoJSON | None:
    if not (polygons := _polygons(shapely.union_all(geometries))):
        return None
    whole = polygons[0] if len(polygons) == 1 else MultiPolygon(polygons)
    return dict(json.loads(shapely.to_geojson(whole)))

"""Outlines on the map. Stored as GeoJSON geometry, so longitude first; CAP has it second."""

import json
import math
import re
from collections.abc import Iterable
from importlib import import_module
from typing import TYPE_CHECKING, Any

from django.core.exceptions import ValidationError
from django.utils.functional import SimpleLazyObject
from django.utils.translation import gettext as _

from civil_protection.public_warning.cap.alert import Circle, Ring

if TYPE_CHECKING:
    import shapely
    import shapely.affinity
    import shapely.geometry
    from shapely.geometry.base import BaseGeometry
else:  # It brings numpy, whose memory a server for the rivers alone need not spend.
    shapely = SimpleLazyObject(lambda: import_module("shapely"))

GeoJSON = dict[str, Any]

KM_A_DEGREE = 111.2
SMALLEST_RADIUS_KM = 0.01  # CAP writes a point as a circle without a radius
MAX_CORNERS = 50_000
DECIMALS = 6  # a tenth of a metre
SCRIBBLE = 10  # times as long as the way around it
UNFIT_COORDINATES = (ArithmeticError, LookupError, RecursionError, TypeError, ValueError)

NUMBER = r"[-+]?[0-9]{1,3}(?:[.,][0-9]{1,20})?"
CORNER = re.compile(rf"({NUMBER})(?:\s*;\s*|,?\s+|,)({NUMBER})")


def read_corners(typed: str) -> GeoJSON:
    """One "latitude, longitude" on each line, or a CAP polygon on one."""
    lines = [line.strip() for line in typed.splitlines() if line.strip()]
    if len(lines) == 1 and len(lines[0].split()) > 2 and ", " not in lines[0]:
        lines = lines[0].split()
    corners = []
    for number, line in enumerate(lines, start=1):
        # "50,8" may be a corner in whole degrees, or half of one.
        if not (corner := CORNER.fullmatch(line)) or re.fullmatch(r"[0-9]+,[0-9]+", line):
            refusal = _("Corner %d is unreadable. Type latitude, then longitude: 49.63, 8.36")
            raise ValidationError(refusal % number)
        corners.append([float(corner[part].replace(",", ".")) for part in (2, 1)])
    if len(set(map(tuple, corners))) < 3:
        raise ValidationError(_("This area is empty. An outline needs three corners or more."))
    return read_geometry({"type": "Polygon", "coordinates": [corners]})


def read_geometry(given: Any) -> GeoJSON:
    """An outline of our own. It is never mended, since a guess might leave people out."""
    if not isinstance(given, dict) or given.get("type") not in ("Polygon", "MultiPolygon"):
        raise ValidationError(_("An area must be a GeoJSON Polygon or MultiPolygon."))
    try:
        outline = shapely.force_2d(_shape(given))
    except (*UNFIT_COORDINATES, shapely.errors.ShapelyError):
        raise ValidationError(_("These coordinates make no polygon.")) from None
    corners = shapely.get_coordinates(outline)
    if len(corners) > MAX_CORNERS:
        raise ValidationError(_("This has more than %d corners. Simplify it.") % MAX_CORNERS)
    if not (abs(corners) <= (180, 90)).all():
        raise ValidationError(_("A corner is not on the globe. Give degrees in WGS 84."))
    if outline.convex_hull.area < 10 ** (-2 * DECIMALS + 2):
        raise ValidationError(_("This area is empty: its corners enclose nothing."))
    if not all(part.is_valid for part in _polygons(outline)):
        raise ValidationError(_("The outline crosses itself. Give its corners in order."))
    if not (written := _written(list(_polygons(outline)))):
        raise ValidationError(_("This area is empty: its corners enclose nothing."))
    return written


def rings(outline: GeoJSON) -> tuple[Ring, ...]:
    """For CAP, which knows no holes: a polygon with one is cut through it."""
    waiting, whole = _polygons(_shape(outline)), []
    while waiting:
        polygon = shapely.set_precision(waiting.pop(), 10**-DECIMALS)
        for part in _polygons(polygon):
            if not part.interiors:
                whole.append(tuple((x, y) for x, y in part.exterior.coords))
                continue
            cut = shapely.Polygon(part.interiors[0]).representative_point().x
            halves = shapely.box(-181, -91, cut, 91), shapely.box(cut, -91, 181, 91)
            waiting += [piece for half in halves for piece in _polygons(part & half)]
    return tuple(whole)


def of_cap(polygons: Iterable[Ring], circles: Iterable[Circle]) -> GeoJSON | None:
    """What another issuer meant, mended where its outline is open or crosses itself."""
    mended = [_mended(ring) for ring in polygons if len(set(ring)) >= 3]
    return _written([*mended, *map(_disc, circles)])


def union(outlines: Iterable[GeoJSON | None]) -> GeoJSON | None:
    return _written([_shape(outline) for outline in outlines if outline])


def meet(one: GeoJSON, other: GeoJSON) -> bool:
    """Whether they share ground. Neighbours that only share a border do not."""
    first, second = _shape(one), _shape(other)
    return bool(first.intersects(second) and not first.touches(second))


def _shape(outline: GeoJSON) -> "BaseGeometry":
    return shapely.geometry.shape(outline)


def _mended(ring: Ring) -> "BaseGeometry":
    polygon = shapely.Polygon(ring)
    # Corners in no order cross so often that mending a few thousand would hold a worker for good.
    if polygon.length > SCRIBBLE * polygon.convex_hull.length and not polygon.is_valid:
        return polygon.convex_hull
    return shapely.make_valid(polygon, method="structure")


def _disc(circle: Circle) -> "BaseGeometry":
    radius = max(circle.radius_km, SMALLEST_RADIUS_KM) / KM_A_DEGREE
    widening = 1 / max(math.cos(math.radians(circle.latitude)), 0.01)
    disc = shapely.Point(circle.longitude, circle.latitude).buffer(radius)
    return shapely.affinity.scale(disc, widening, 1)


def _polygons(geometry: "BaseGeometry") -> list["shapely.Polygon"]:
    if isinstance(geometry, shapely.Polygon):
        return [] if geometry.is_empty else [geometry]
    return [polygon for part in getattr(geometry, "geoms", []) for polygon in _polygons(part)]


def _written(geometries: list["BaseGeometry"]) -> GeoJSON | None:
    if not (polygons := _polygons(shapely.union_all(geometries))):
        return None
    whole = polygons[0] if len(polygons) == 1 else shapely.MultiPolygon(polygons)
    return dict(json.loads(shapely.to_geojson(whole)))

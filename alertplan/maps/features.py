"""GeoJSON features with the properties that the map understands."""

from typing import Any

Feature = dict[str, Any]


def feature(geometry: dict[str, Any], **properties: object) -> Feature:
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def point(*, lat: float, lon: float, **properties: object) -> Feature:
    return feature({"type": "Point", "coordinates": [lon, lat]}, **properties)

"""The one map, drawn by Leaflet from GeoJSON. docs/pages.md says how a page uses it."""

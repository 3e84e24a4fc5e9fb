// Draws each .map from the GeoJSON beside it, and again when htmx brings other features.
// Another module gets Leaflet's map by `import { mapOf } from "../maps/map.js"`.

const NOTHING_TO_SHOW = { centre: [50, 10], zoom: 5 };
const views = new Map();

export function mapOf(name) {
  return views.get(name).map;
}

// Leaflet takes a string for HTML, so people's text goes in as an element.
function element(tag, text, properties = {}) {
  return Object.assign(document.createElement(tag), { textContent: text ?? "" }, properties);
}

function open(box) {
  box.hidden = false;
  const { tiles, credit, noTiles, zoomIn, zoomOut } = box.dataset;
  const map = L.map(box, { zoomControl: false, scrollWheelZoom: false, maxZoom: 18, zoomSnap: 0.25 });
  map.setView(NOTHING_TO_SHOW.centre, NOTHING_TO_SHOW.zoom, { animate: false });
  L.control.zoom({ zoomInTitle: zoomIn, zoomOutTitle: zoomOut }).addTo(map);
  L.control.scale({ imperial: false }).addTo(map);
  map.attributionControl.setPrefix(false);
  map.attributionControl.addAttribution(element("span", tiles ? credit : noTiles).innerHTML);
  // Public tile servers refuse a request that does not name the site.
  if (tiles) L.tileLayer(tiles, { referrerPolicy: "origin" }).addTo(map);

  const layer = L.geoJSON(null, { style, pointToLayer, onEachFeature }).addTo(map);
  const view = { map, layer, isMoved: false };
  for (const name of ["pointerdown", "keydown"]) {
    box.addEventListener(name, () => (view.isMoved = true));
  }
  views.set(box.id, view);
}

function style({ properties }) {
  const { state, approximate } = properties ?? {};
  return { className: `map-shape ${state ?? "info"} ${approximate ? "approximate" : ""}` };
}

function pointToLayer(feature, place) {
  const { mark, state, label, radius, approximate } = feature.properties ?? {};
  if (radius) return L.circle(place, { radius, ...style(feature) });
  const className = `${mark ? "map-pin" : "map-dot"} ${state ?? ""} ${approximate ? "approximate" : ""}`;
  const icon = L.divIcon({ className, html: element("span", mark), iconSize: mark ? [26, 26] : [10, 10] });
  const zIndexOffset = state === "danger" ? 2000 : mark ? 1000 : 0;
  return L.marker(place, { icon, title: label ?? "", zIndexOffset, keyboard: false });
}

function onEachFeature({ properties }, layer) {
  const { label, url, named } = properties ?? {};
  if (!label) return;
  if (named) layer.bindTooltip(element("span", label), { permanent: true, direction: "right", className: "map-name" });
  else layer.bindPopup(url ? element("a", label, { href: url }) : element("span", label));
}

function draw() {
  for (const [name, view] of views) {
    const json = document.getElementById(`${name}-features`)?.textContent ?? "[]";
    if (json === view.json) continue;
    view.json = json;
    view.layer.clearLayers().addData(JSON.parse(json));
    const bounds = view.layer.getBounds();
    if (view.isMoved || !bounds.isValid()) continue;
    view.map.fitBounds(bounds, { paddingTopLeft: [50, 30], paddingBottomRight: [70, 40], maxZoom: 15, animate: false });
  }
}

document.querySelectorAll(".map").forEach(open);
document.addEventListener("htmx:afterSwap", draw);
draw();

// Drawing an area. The text field is the truth: the map writes to it, and shows what it says.
import { mapOf } from "../maps/map.js";

const NUMBER = String.raw`([-+]?\d+(?:[.,]\d+)?)`;
const CORNER = new RegExp(String.raw`^${NUMBER}(?:\s*;\s*|,?\s+|,)${NUMBER}$`);

const map = mapOf("map");
const field = document.getElementById("id_polygon");
const stored = document.getElementById("id_areas");
const drawn = L.layerGroup().addTo(map);

const lines = () => field.value.split("\n").map((line) => line.trim()).filter(Boolean);

function corners() {
  const found = lines().map((line) => line.match(CORNER)).filter(Boolean);
  return found.map((match) => match.slice(1).map((part) => Number(part.replace(",", "."))));
}

function show() {
  const look = { className: "map-shape danger", interactive: false };
  drawn.clearLayers().addLayer(L.polygon(corners(), look));
  for (const corner of corners()) drawn.addLayer(L.circleMarker(corner, { ...look, radius: 4 }));

  const chosen = [...(stored?.querySelectorAll(":checked") ?? [])].map((choice) => choice.value);
  map.eachLayer((layer) => {
    const key = layer.feature?.properties.key;
    if (key) layer.getElement()?.classList.toggle("danger", chosen.includes(key));
  });
}

function write(newLines) {
  field.value = newLines.join("\n");
  show();
}

function add(place) {
  const { lat, lng } = place.wrap();
  write([...lines(), `${lat.toFixed(5)}, ${lng.toFixed(5)}`]);
}

const acts = {
  centre: () => add(map.getCenter()),
  undo: () => write(lines().slice(0, -1)),
  clear: () => write([]),
};
for (const button of document.querySelectorAll("[data-draw]")) {
  button.addEventListener("click", acts[button.dataset.draw]);
}
map.doubleClickZoom.disable();
map.on("click", (event) => add(event.latlng));
field.addEventListener("input", show);
stored?.addEventListener("change", show);

document.getElementById("drawing").hidden = false;
if (corners().length > 2) map.fitBounds(L.latLngBounds(corners()).pad(0.5), { animate: false });
show();

// A click on the river strip fills in the km. The fields do the same by keyboard.

const strip = document.getElementById("strip");
const { river, pieces } = JSON.parse(document.getElementById("strip-pieces").textContent);

strip.classList.add("pickable");
document.getElementById("strip-hint").hidden = false;

strip.addEventListener("click", (event) => {
  const drawing = event.target.closest(".strip-across, .strip-down > svg");
  if (!drawing) return;
  const isAcross = drawing.matches(".strip-across");
  const frame = drawing.getBoundingClientRect();
  const line = drawing.querySelector(".strip-river").getBoundingClientRect();
  const share = isAcross
    ? (event.clientX - frame.left) / frame.width
    : (event.clientY - frame.top) / frame.height;
  const piece = pieces.find(({ shares }) => shares[0] <= share && share <= shares[1]);
  if (!piece) return;

  const { shares, kms } = piece;
  const km = kms[0] + ((kms[1] - kms[0]) * (share - shares[0])) / (shares[1] - shares[0]);
  const fields = strip.closest("form").elements;
  fields.river.value = river;
  // Rounding must not carry the km out of the piece, which may be the end of the river.
  fields.km.value = Math.min(Math.max(Math.round(km), Math.ceil(Math.min(...kms))), Math.floor(Math.max(...kms)));
  if (fields.km_system) fields.km_system.value = piece.system;
  if (event.target.closest(".strip-box")) {
    const isLeft = isAcross ? event.clientY < line.top : event.clientX < line.left;
    fields.bank.value = isLeft ? "left" : "right";
    fields.bank[0].closest("details").open = true;
  }
  fields.km.dispatchEvent(new Event("input", { bubbles: true }));
});

// Enters the advice's values where nobody has typed any, and suggests substances while one is typed.

const SEARCH_PAUSE_MS = 150;

function keepPrefilling(panel, form) {
  const basis = form.elements.expected_arrival_basis;
  const touched = new Set();
  const opened = new Set();

  function prefill(offer) {
    const pairs = [...offer.querySelectorAll("data")].map((data) => [form.elements[data.dataset.input], data.value]);
    const isFree = ([input]) => !input.value && !touched.has(input.name);
    const isUnknown = ([input]) => form.elements[`${input.name}.not_known`]?.checked;
    // An arrival that is marked as our estimate follows the estimate.
    const isOurs = pairs.some(([input, value]) => input === basis && input.value === value);
    if (pairs.some(isUnknown) || !(isOurs || pairs.every(isFree))) return;
    for (const [input, value] of pairs) input.value = value;
    offer.querySelector(".badge").hidden = false;
    offer.querySelector("button").hidden = true;
    offer.parentElement.querySelector("[data-outdated]")?.remove();
  }

  function refresh() {
    for (const fold of panel.querySelectorAll("details")) fold.open ||= opened.has(fold.id);
    panel.querySelectorAll("[data-prefill]").forEach(prefill);
  }

  form.addEventListener("input", ({ target }) => {
    touched.add(target.name);
    if (basis?.value === "alertplan" && target.name.startsWith("expected_arrival_at")) basis.value = "";
  });
  panel.addEventListener("toggle", ({ target }) => opened[target.open ? "add" : "delete"](target.id), true);
  // htmx tells the element that asked, not the one that was swapped.
  form.addEventListener("htmx:oobAfterSwap", ({ detail }) => detail.target === panel && refresh());
  refresh();
}

function keepSuggesting(list) {
  const shortList = [...list.children];
  let timer;

  async function suggest(input) {
    const typed = input.value.trim();
    if (!typed) return list.replaceChildren(...shortList);
    const response = await fetch(`${list.dataset.search}?${new URLSearchParams({ q: typed })}`);
    const { results } = await response.json();
    if (input.value.trim() !== typed) return;
    list.replaceChildren(...results.map((found) => option(found, typed)));
  }

  function option({ name, detail }, typed) {
    // A browser hides an option that does not hold the typed text, as one found by a synonym.
    const holdsIt = `${name} ${detail}`.toLowerCase().includes(typed.toLowerCase());
    return new Option(holdsIt ? detail : `${typed}: ${detail}`, name);
  }

  document.addEventListener("input", ({ target }) => {
    if (target.list !== list) return;
    clearTimeout(timer);
    timer = setTimeout(() => suggest(target).catch(() => list.replaceChildren(...shortList)), SEARCH_PAUSE_MS);
  });
}

for (const panel of document.querySelectorAll(".details-page #advice")) keepPrefilling(panel, panel.closest("form"));
for (const list of document.querySelectorAll("datalist#substances")) keepSuggesting(list);

// Saves the draft whenever the typing pauses, and when the tab is left.

const PAUSE_MS = 500;
const RETRY_MS = 5000;

function saveByItself(saver) {
  const form = saver.closest("form");
  const status = document.getElementById("saved");
  let edits = 0;
  let sending = 0;
  let saved = 0;
  let timer;

  function saveIn(delay) {
    clearTimeout(timer);
    timer = setTimeout(() => htmx.trigger(saver, "save"), delay);
  }

  form.addEventListener("input", ({ target }) => {
    if (target.type === "file") return;
    edits += 1;
    saveIn(PAUSE_MS);
  });

  form.addEventListener("submit", () => {
    clearTimeout(timer);
    saved = edits;
  });

  saver.addEventListener("htmx:beforeRequest", () => (sending = edits));

  saver.addEventListener("htmx:afterRequest", ({ detail }) => {
    if (detail.successful) return (saved = Math.max(saved, sending));
    const wasKept = detail.xhr.getResponseHeader("Draft-Saved");
    status.textContent = wasKept ? saver.dataset.signedOut : saver.dataset.failed;
    saveIn(RETRY_MS);
  });

  document.addEventListener("visibilitychange", () => {
    if (!document.hidden || saved === edits) return;
    const data = new FormData(form);
    data.delete("attachments");
    data.set("csrfmiddlewaretoken", freshToken() ?? data.get("csrfmiddlewaretoken"));
    const request = { method: "POST", body: new URLSearchParams(data), keepalive: true };
    // A failure needs no answer here: if the page lives on, its timer saves again.
    fetch(form.action, { ...request, headers: { "HX-Request": "true" } }).catch(() => {});
  });
}

// Signing in again in another tab changes the token.
function freshToken() {
  return document.cookie.match(/(?:^|; )csrftoken=(\w+)/)?.[1];
}

document.addEventListener("htmx:configRequest", ({ detail }) => {
  if (detail.verb === "post" && freshToken()) detail.parameters.csrfmiddlewaretoken = freshToken();
});

for (const saver of document.querySelectorAll("#autosave")) saveByItself(saver);

// A live page that has stopped updating must not look like a quiet river.

// Kept for each element, so that one that works does not hide the failure of another.
const failures = new Map();

document.addEventListener("htmx:afterRequest", ({ detail }) => {
  const status = detail.xhr.status;
  if (detail.successful) failures.delete(detail.elt);
  else if (status) failures.set(detail.elt, status);
  showBanners();
});

// Status 0 alone is no sign of trouble: htmx also aborts a request that a newer one replaces.
for (const name of ["htmx:sendError", "htmx:timeout"]) {
  document.addEventListener(name, ({ detail }) => {
    failures.set(detail.elt, 0);
    showBanners();
  });
}

function showBanners() {
  for (const element of failures.keys()) {
    if (!element.isConnected) failures.delete(element);
  }
  const signedOut = [...failures.values()].includes(401);
  document.getElementById("sign-in-lost").hidden = !signedOut;
  document.getElementById("server-lost").hidden = signedOut || failures.size === 0;
}

// Comforts for forms. Every form also works without them.

const DOUBLE_CLICK_MS = 4000;

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (event.defaultPrevented || form.method !== "post") return;
  if (form.ariaBusy) return event.preventDefault();

  // Not `disabled`, which would drop the pressed button's value. And only for a moment:
  // after a lost connection the button must work again.
  form.ariaBusy = "true";
  setTimeout(() => (form.ariaBusy = null), DOUBLE_CLICK_MS);

  // Signing in again in another tab changes the token, which would refuse what was typed here.
  const token = document.cookie.match(/(?:^|; )csrftoken=(\w+)/);
  const field = form.elements.csrfmiddlewaretoken;
  if (token && field) field.value = token[1];
});

// A draft gets its address only once it is saved, and the language switch must return there.
document.body.addEventListener("htmx:replacedInHistory", (event) => {
  document.querySelector(".foot [name=next]").value = event.detail.path;
});

// The back button brings a page back as it was left.
window.addEventListener("pageshow", () => {
  for (const form of document.forms) form.ariaBusy = null;
});

// An open menu would cover what is clicked next, or what the Tab key reaches.
for (const type of ["click", "focusin"]) {
  document.addEventListener(type, (event) => {
    for (const menu of document.querySelectorAll(".dropdown[open]")) {
      if (!menu.contains(event.target)) menu.open = false;
    }
  });
}

document.addEventListener("keydown", (event) => {
  const menu = event.key === "Escape" && event.target.closest(".dropdown[open]");
  if (!menu) return;
  menu.open = false;
  menu.querySelector("summary").focus();
});

for (const section of document.querySelectorAll("details")) {
  if (section.querySelector(".invalid")) section.open = true;
}
document.querySelector(".error-summary")?.focus();

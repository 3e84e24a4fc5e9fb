// The page. All that it shows follows from `state`, which survives a reload.

const byId = (id) => document.getElementById(id);
const TICKED = "x";
const CHOICES = ["kind", "water", "km", "bank", "unlisted"];
const STORE = `alertplan ${location.pathname}`;

const state = restored() || {
  choice: { kind: Object.keys(data.kinds)[0], water: "0", km: "", bank: "", unlisted: "" },
  isExercise: false,
  typed: {}, // by the name of the form's input
  leftAt: {}, // the date and time at which it first went out
  ticks: {}, // where the officer differs from the table, by centre
};

function restored() {
  try {
    return JSON.parse(sessionStorage.getItem(STORE));
  } catch {
    return null; // some browsers keep no storage for a file
  }
}

function keep(value) {
  try {
    sessionStorage.setItem(STORE, JSON.stringify(value));
  } catch {
    // as above
  }
}

function element(tag, text, ...children) {
  const made = document.createElement(tag);
  made.append(text, ...children);
  return made;
}

function tell(id, text) {
  byId(id).textContent = text;
  byId(id).hidden = !text;
}

function clock() {
  const zone = { timeZone: data.zone };
  const day = { ...zone, day: "2-digit", month: "2-digit", year: "numeric" };
  return {
    "sent.date": new Date().toLocaleDateString("de", day),
    "sent.time": new Date().toLocaleTimeString("de", { ...zone, timeStyle: "short" }),
  };
}

// The inputs that steps 1 and 2 settle, so that the form cannot say one thing and go by another.
function settled(names, to, copy) {
  const { kind, water, km, bank, unlisted } = state.choice;
  const { name, km_system: ownSystem } = data.waters[water];
  const prefix = data.kinds[kind].is_report ? "" : "about.";
  const values = {
    [`${prefix}river`]: unlisted ? `${unlisted} > ${name}` : name,
    [`${prefix}km`]: km,
    "sent.to": to.join(", "),
    "sent.copy": copy.join(", "),
  };
  for (const input of names) {
    const [group, option] = input.startsWith(prefix) ? input.slice(prefix.length).split(".") : [];
    const kinds = input.startsWith("tick.") ? input.slice(5).split("+") : [];
    if (group === "bank") values[input] = option === bank ? TICKED : "";
    if (group === "km_system") values[input] = km && !unlisted && option === ownSystem ? TICKED : "";
    if (kinds.some((each) => each in data.kinds)) values[input] = kinds.includes(kind) ? TICKED : "";
  }
  return values;
}

function showRecipients(answer, chosen) {
  const reasons = Object.fromEntries(answer.reasons);
  const item = (code) => {
    const box = Object.assign(document.createElement("input"), { type: "checkbox", id: `to-${code}`, value: code });
    box.checked = chosen.includes(code);
    const why = answer.copy.includes(code) ? say("copy") : reasons[code] || "";
    return element("li", element("label", box, ` ${data.centres[code].name}`), element("small", why));
  };
  const listed = [...new Set([...answer.to, ...answer.copy, ...chosen])];
  const focused = document.activeElement.id;
  byId("recipients").replaceChildren(...listed.map(item));
  byId("others").lastChild.replaceChildren(...Object.keys(data.centres).filter((code) => !listed.includes(code)).map(item));
  byId(focused)?.focus();

  const { km, water, unlisted } = state.choice;
  const lacksKm = !km && !unlisted && data.waters[water].rows.length;
  const note = answer.is_suggestion ? "suggestion" : !answer.to.length ? "nobody" : lacksKm ? "no_km" : "";
  tell("routing-note", note && say(note));
}

// Returns the message as the form now stands.
function showForm(to, copy) {
  const { kind } = state.choice;
  const blank = [...document.querySelectorAll("template")].find(
    ({ dataset }) => dataset.form === data.kinds[kind].form && dataset.exercise === String(state.isExercise),
  );
  const { stamp } = blank.dataset;
  if (byId("form").dataset.stamp !== stamp) byId("form").replaceChildren(blank.content.cloneNode(true));
  byId("form").dataset.stamp = stamp;

  const names = Object.keys(data.inputs[stamp]);
  const fixed = settled(names, to, copy);
  const values = { ...clock(), ...state.leftAt, ...state.typed, ...fixed };
  for (const input of byId("form").querySelectorAll("[name]")) {
    const value = values[input.name] || "";
    const isBox = input.type === "checkbox";
    if (isBox) input.checked = Boolean(value);
    else if (input.value !== value) input.value = value;
    input.disabled = input.name in fixed;
    input.nextSibling.textContent = isBox ? (value ? "☒" : "☐") : value;
  }
  const all = [...new Set([...names, "sent.date", "sent.time", "sent.to", "sent.copy"])];
  const written = all.map((name) => [name, (values[name] || "").trim()]).filter(([, value]) => value);
  return { kind, stamp, isExercise: state.isExercise, written: Object.fromEntries(written) };
}

function showMail(message, chosen) {
  const addresses = chosen.flatMap((code) => data.centres[code].email);
  const subject = subjectOf(message);
  const text = textOf(message, say("please_confirm"));
  byId("mail-to").value = addresses.join(", ");
  byId("mail-subject").value = subject;
  byId("mail-text").value = text;
  byId("mailto").href = mailtoOf(addresses, subject, text);
  byId("eml").href = fileOf("message/rfc822", draftOf(addresses, subject, text));
  byId("save").href = fileOf("text/plain", `\ufeff${text}`);
  if (data.mailbox) {
    const signed = textOf(message, `${say("code", { code: data.code })}\n${say("wait")}`);
    byId("platform-mailto").href = mailtoOf([data.mailbox], subject, signed);
    byId("platform-eml").href = fileOf("message/rfc822", draftOf([data.mailbox], subject, signed));
  }
}

function showCalls(message, calls, chosen) {
  const numbers = (code, way) => data.centres[code][way].join(", ") || say("no_number");
  byId("faxes").replaceChildren(...chosen.map((code) => element("li", `${data.centres[code].name}: ${numbers(code, "fax")}`)));
  byId("calls").replaceChildren(...calls.map(({ by, to }) => {
    const { name, mms } = data.centres[to];
    const call = by === data.sender ? element("b", say("you_ring", { to: name })) : say("they_ring", { by, to: name });
    const picture = mms.length ? element("small", say("mms", { number: mms.join(", ") })) : "";
    return element("li", call, `: ${numbers(to, "phone")}`, picture);
  }));
  const labels = data.inputs[message.stamp];
  const opening = [message.isExercise && data.exercise_mark, ...data.kinds[message.kind].names];
  byId("script").replaceChildren(
    element("dt", say("from", { sender: data.sender_name })),
    element("dd", opening.filter(Boolean).join(" / ")),
    ...Object.entries(message.written).filter(([name]) => name in labels).flatMap(([name, value]) => [
      element("dt", cueOf(labels[name])),
      value === TICKED ? element("dd", "☒") : element("dd", value, element("small", spellingOf(value))),
    ]),
  );
}

function show() {
  keep(state);
  document.body.classList.toggle("is-exercise", state.isExercise);
  tell("exercise-mark", state.isExercise ? data.exercise_mark : "");

  // A km that cannot be read must not stop an alarm: it then goes as if there were none.
  const found = lookUp(state.choice);
  const answer = found || lookUp({ ...state.choice, km: "" });
  const { rows } = data.waters[state.choice.water];
  const badKm = found ? "" : say("bad_km", { low: rows[0].low, high: rows[rows.length - 1].high });
  tell("km-problem", badKm);

  const isChosen = (code) => state.ticks[code] ?? (answer.to.includes(code) || answer.copy.includes(code));
  const chosen = Object.keys(data.centres).filter(isChosen);
  const to = chosen.filter((code) => !answer.copy.includes(code));
  const message = showForm(to, chosen.filter((code) => !to.includes(code)));
  showRecipients(answer, chosen);
  showMail(message, chosen);
  showCalls(message, callsFor(answer, to), chosen);

  const lacksPlace = data.kinds[message.kind].is_report && !message.written.km && !message.written.place;
  const unreachable = chosen.filter((code) => !data.centres[code].email.length);
  const problems = [badKm, lacksPlace && say("no_place"), unreachable.length && say("no_address", { centres: unreachable.join(", ") })];
  tell("send-problem", problems.filter(Boolean).join(" "));
}

// The first way by which it leaves fixes its time, so that all copies are one message.
// Changing what it says makes it another, with a time of its own.
function leave() {
  state.leftAt = { ...clock(), ...state.leftAt };
  show();
}

for (const [kind, { label }] of Object.entries(data.kinds)) byId("kind").add(new Option(label, kind));
data.waters.forEach(({ label }, index) => byId("water").add(new Option(label, index)));
CHOICES.forEach((id) => (byId(id).value = state.choice[id]));
byId("exercise").checked = state.isExercise;

byId("choice").addEventListener("input", ({ target }) => {
  CHOICES.forEach((id) => (state.choice[id] = byId(id).value.trim()));
  state.isExercise = byId("exercise").checked;
  state.leftAt = {};
  // A centre that was taken off for another place or kind may be needed now.
  if (target.id !== "exercise") state.ticks = Object.fromEntries(Object.entries(state.ticks).filter(([, isOn]) => isOn));
  show();
});
byId("form").addEventListener("input", ({ target }) => {
  state.typed[target.name] = target.type === "checkbox" ? (target.checked ? TICKED : "") : target.value;
  state.leftAt = {};
  show();
});
for (const id of ["recipients", "others"]) {
  byId(id).addEventListener("change", ({ target }) => {
    state.ticks[target.value] = target.checked;
    show();
  });
}
for (const link of document.querySelectorAll("a.button")) link.addEventListener("click", leave);
byId("mail-text").addEventListener("focus", leave);
addEventListener("beforeprint", leave);
byId("print").addEventListener("click", () => print());
byId("reset").addEventListener("click", () => {
  if (!confirm(say("discard"))) return;
  keep(null);
  scrollTo(0, 0);
  location.reload();
});
show();

// Finding the server's answer in its table. No rule of a plan is written here.

const data = JSON.parse(document.getElementById("data").textContent);

function say(word, values = {}) {
  return data.words[word].replace(/\{(\w+)\}/g, (all, name) => values[name]);
}

// NaN for what is no number, and for "1.000", which may be one or a thousand.
function readKm(typed) {
  const text = typed.replace(/km|\s/gi, "");
  const isClear = /^\d+([.,]\d+)?$/.test(text) && !/^[1-9][.,]\d{3}$/.test(text);
  return isClear ? Number(text.replace(",", ".")) : NaN;
}

// Null for a km that is not on the river.
function lookUp({ kind, water, km, bank, unlisted }) {
  const { rows, cell, unlisted: unlistedCell } = data.waters[water];
  if (unlisted) return data.answers[unlistedCell[kind]];
  if (!km || !rows.length) return data.answers[cell[kind]];
  const at = readKm(km);
  const row = rows.find(({ low, high }) => low <= at && at <= high);
  return row ? data.answers[row.banks[bank][kind]] : null;
}

// The table's calls, mended where the officer has added or removed a centre.
function callsFor(answer, to) {
  const rung = new Set([data.sender]);
  const calls = [];
  const ring = (by, code) => {
    if (!rung.has(code)) calls.push({ by, to: code });
    rung.add(code);
  };
  for (const [by, code] of answer.calls) {
    const isRelayed = !answer.to.includes(code);
    if (isRelayed ? rung.has(by) : to.includes(code)) ring(rung.has(by) ? by : data.sender, code);
  }
  to.forEach((code) => ring(data.sender, code));
  const isOwn = (call) => call.by === data.sender;
  return [...calls.filter(isOwn), ...calls.filter((call) => !isOwn(call))];
}

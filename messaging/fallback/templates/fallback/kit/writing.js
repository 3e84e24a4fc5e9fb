// The message as an e-mail. forms_templates/filled_mail.py reads it back.

function subjectOf(message) {
  const { written, kind } = message;
  const start = message.isExercise ? data.subjects.exercise : data.subjects.live;
  const title = written["sent.title"] || written.place;
  const parts = [start, data.kinds[kind].names.join(" / "), data.sender_name, title];
  return parts.filter(Boolean).join(" - ").replace(/\s+/g, " ");
}

function textOf(message, note) {
  const { written, kind, stamp } = message;
  const labels = data.inputs[stamp];
  const mark = message.isExercise ? [`*** ${data.exercise_mark} ***`] : [];
  const line = (name) => {
    const value = written[name].replace(/[[\]]/g, "$&$&");
    return `${labels[name] || ""} [${name}: ${value}]`.trim();
  };
  return [
    data.kinds[kind].names.join(" - "),
    ...mark,
    say("from", { sender: data.sender_name }),
    note,
    "",
    `[alertplan: ${stamp}] [kind: ${kind}]`,
    ...Object.keys(written).map(line),
    "[end: ]",
    ...mark,
    "",
  ].join("\n").replace(/\n/g, "\r\n");
}

function mailtoOf(to, subject, text) {
  const addresses = to.map((address) => encodeURIComponent(address).replace("%40", "@"));
  return `mailto:${addresses}?subject=${encodeURIComponent(subject)}&body=${encodeURIComponent(text)}`;
}

function base64(text) {
  return btoa(Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join(""));
}

// A mailto link has a limit of length and cannot ask for high importance. A draft file has and can.
function draftOf(to, subject, text) {
  const words = subject.match(/.{1,11}/gu).map((piece) => `=?utf-8?B?${base64(piece)}?=`);
  return [
    `To: ${to.join(",\r\n ")}`,
    `Subject: ${words.join("\r\n ")}`,
    `Message-ID: <${Date.now()}.${Math.random().toString(36).slice(2)}@kit.invalid>`,
    "X-Unsent: 1",
    "Importance: high",
    "X-Priority: 1",
    "MIME-Version: 1.0",
    "Content-Type: text/plain; charset=utf-8",
    "Content-Transfer-Encoding: base64",
    "",
    ...base64(text).match(/.{1,76}/g),
    "",
  ].join("\r\n");
}

function fileOf(type, text) {
  return `data:${type};base64,${base64(text)}`;
}

// A name is spelt whole. Of a sentence, only the numbers are.
function spellingOf(value) {
  const words = value.match(/[\p{L}\d]+(?:[.,:/-][\p{L}\d]+)*/gu) || [];
  const wordFor = (sign) => data.alphabet[sign] || data.alphabet[sign.normalize("NFD")[0]] || sign;
  return words
    .filter((word) => /\d/.test(word) || (words.length <= 4 && !/\d/.test(value)))
    .map((word) => Array.from(word.replace(/^(\d+)\.(\d+)$/, "$1,$2").toUpperCase(), wordFor).join(" "))
    .join(" / ");
}

// "C 3 Amount" is read as "CHARLIE 3 Amount".
function cueOf(label) {
  return label.replace(/^\(?([A-Z])\)?(?= )/, (all, letter) => data.alphabet[letter]);
}

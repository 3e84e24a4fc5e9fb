// Tells whoever is not looking that the overview has news. Each [data-alert] is told once.
// The sound goes on while a message waits to be confirmed or a red banner shows.

const INSIST_EVERY_MS = 30_000;
const [sound, notify] = ["sound", "notify"].map((id) => document.getElementById(id));
const plainTitle = document.title;
let audio;
let known = new Set(alerts().keys());

function alerts() {
  const found = document.querySelectorAll("[data-alert], .alarm-banner:not([hidden])");
  return new Map([...found].map((element) => [element.dataset.alert ?? textOf(element), element]));
}

function textOf(element) {
  return element?.textContent.trim().replace(/\s+/g, " ") ?? "";
}

function look() {
  const count = Number(document.querySelector("[data-count]")?.dataset.count);
  document.title = count ? `(${count}) ${plainTitle}` : plainTitle;

  const current = alerts();
  const news = [...current].find(([key]) => !known.has(key));
  known = new Set(current.keys());
  if (news) tell(...news);
}

// The page lists the most urgent first, so the first piece of news is the one to name.
function tell(key, element) {
  const headline = textOf(element.querySelector("[data-headline], strong"));
  const body = textOf(element.querySelector("[data-subject]"));
  document.getElementById("announcement").textContent = `${headline} ${body}`;
  ring();
  if (!notify.checked) return;
  try {
    const shown = new Notification(headline, { body, tag: key, requireInteraction: true });
    shown.onclick = () => window.focus();
  } catch {
    refuseNotifications(); // some phones grant the permission and still show none
  }
}

function ring() {
  // Tones handed to a sleeping context would all sound together when it wakes.
  if (!sound.checked || audio?.state !== "running") return;
  [880, 660, 880, 660].forEach((frequency, beat) => {
    const start = audio.currentTime + beat * 0.3;
    const tone = new OscillatorNode(audio, { frequency, type: "triangle" });
    const volume = new GainNode(audio, { gain: 0.6 });
    volume.gain.setTargetAtTime(0, start + 0.15, 0.03);
    tone.connect(volume).connect(audio.destination);
    tone.start(start);
    tone.stop(start + 0.3);
  });
}

// After a reload a browser may stay silent until the page is touched. The page says so.
async function wakeSound() {
  if (sound.checked) audio ??= new AudioContext();
  const hint = document.getElementById("sound-asleep");
  hint.hidden = !sound.checked || audio.state === "running";
  if (hint.hidden) return;
  await audio.resume();
  hint.hidden = true;
}

function refuseNotifications() {
  notify.checked = false;
  document.getElementById("notify-refused").hidden = false;
}

sound.addEventListener("change", async () => {
  localStorage.setItem("alarm-sound", sound.checked);
  await wakeSound();
  ring();
});

notify.addEventListener("change", async () => {
  document.getElementById("notify-refused").hidden = true;
  if (notify.checked && (await window.Notification?.requestPermission()) !== "granted") {
    refuseNotifications();
  }
  localStorage.setItem("alarm-notify", notify.checked);
});

sound.checked = (localStorage.getItem("alarm-sound") ?? `${sound.defaultChecked}`) === "true";
notify.checked = localStorage.getItem("alarm-notify") === "true";
if (notify.checked && window.Notification?.permission !== "granted") refuseNotifications();
document.getElementById("alarm-switches").hidden = false;

for (const name of ["click", "keydown"]) document.addEventListener(name, wakeSound);
new MutationObserver(look).observe(document.querySelector(".banners"), {
  subtree: true,
  childList: true,
  attributeFilter: ["hidden"],
});
document.addEventListener("htmx:afterSwap", look);
setInterval(() => {
  if (document.querySelector("[data-insistent], .alarm-banner:not([hidden])")) ring();
}, INSIST_EVERY_MS);
wakeSound();
look();

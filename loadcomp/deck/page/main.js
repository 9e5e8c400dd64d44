// Draws each frame (a DeckDoc, in loadcomp/documents/deck.py), and hides every figure when frames stop.

import { sound } from "./alarm.js";
import * as buttons from "./buttons.js";
import { find, remembered, setText } from "./dom.js";
import { drawHeel, drawSwing } from "./drawings.js";
import * as link from "./link.js";

const CHECK_EVERY_MS = 100;

let sounding = null;
let isHushed = false;
let wasInDanger = false;

function showDial(id, dial) {
  find(id).hidden = !dial;
  if (!dial) return;
  find(id).className = `dial ${dial.state}`;
  for (const part of ["name", "note", "value", "limit"]) setText(`${id} .${part}`, dial[part]);
  find(`${id} .value`).classList.toggle("stale", dial.is_stale);
  find(`${id} .bar div`).style.width = `${Math.min(100, 100 * (dial.share || 0))}%`;
}

function show(frame, device) {
  find("#banner").className = frame.can_acknowledge ? `${frame.state} flashing` : frame.state;
  setText("#state", frame.state.toUpperCase());
  setText("#headline", frame.headline);
  setText("#first-action", frame.first_action && `→ ${frame.first_action}`);
  setText("#time-to-limit", frame.time_to_limit);
  showDial("#load", frame.load);
  showDial("#wind", frame.wind);
  drawHeel(frame.heel);
  drawSwing(frame.swing);
  const pots = frame.pots === null ? "" : `${frame.pots} pots · `;
  setText("#about", `${pots}${frame.vessel} · ${device.name} (${device.role})`);
  buttons.show(frame, device);
  sounding = frame.sound;
  wasInDanger = frame.state === "danger";
  isHushed = false;
}

function whyNotLive() {
  if (link.isRefused) return ["NOT PAIRED", "In the wheelhouse, run “loadcomp pair”, and scan its code."];
  if (link.whyNoWatch) return ["NO WATCH", `${link.whyNoWatch} Ask the wheelhouse before you lift.`];
  if (!link.hasBeenHeard()) return ["NO DATA", "Waiting for the wheelhouse."];
  const since = link.isLost() ? `Nothing heard for ${Math.round(link.ageMs() / 1000)} s.` : "This screen was asleep.";
  return ["NO DATA", `${since} Ask the wheelhouse before you lift.`];
}

function check() {
  const [isLive, wasCutOff] = [link.isLive(), link.isLost() && (link.hasBeenHeard() || Boolean(link.whyNoWatch))];
  find("#live").hidden = !isLive;
  find("#veil").hidden = isLive;
  find("#live").classList.toggle("beat", Date.now() % 1000 < 500);
  if (!isLive) {
    const [title, text] = whyNotLive();
    setText("#veil-title", title);
    setText("#veil-text", wasInDanger && !link.isRefused ? `She was in DANGER when last heard. ${text}` : text);
    find("#hush").hidden = isHushed || !wasCutOff;
  }
  // An alarm that was sounding goes on when the link is lost.
  sound(isHushed ? null : wasCutOff && sounding !== "alarm" ? "lost" : sounding);
}

function setPalette(palette) {
  document.documentElement.className = palette;
  setText("#night", palette === "night" ? "Day" : "Night");
}

setPalette(remembered("palette") || (matchMedia("(prefers-color-scheme: dark)").matches ? "night" : "day"));
find("#night").addEventListener("click", () =>
  setPalette(remembered("palette", document.documentElement.className === "night" ? "day" : "night")),
);
find("#hush").addEventListener("click", () => (isHushed = true));

// The figures go as the page is put away, so that they are not the first thing seen when it wakes.
for (const event of ["visibilitychange", "freeze", "resume", "pagehide", "pageshow"]) {
  const onWaking = () => {
    link.noteWaking();
    check();
  };
  addEventListener(event, onWaking, true);
}
setInterval(check, CHECK_EVERY_MS);
link.follow(show, check);

// The line to the wheelhouse, and how old its last word is.

import { remembered } from "./dom.js";

const LOST_AFTER_MS = 1900;
const RETRY_AFTER_MS = 400;

let token = remembered("token");
let newest = null; // when the newest frame was asked for: it cannot be much older than that
let wokeAt = 0;
export let isRefused = false;
export let whyNoWatch = "";

// The pairing link has the token after its #. It is taken out of the address bar and the history.
function takeToken() {
  if (location.hash.length < 2) return;
  token = remembered("token", location.hash.slice(1));
  history.replaceState(null, "", location.pathname);
}
takeToken();
addEventListener("hashchange", takeToken);

// One clock may stand still while the device sleeps, and the other may be set. The greater age counts.
export const now = () => ({ steady: performance.now(), wall: Date.now() });
export const since = (then) => Math.max(performance.now() - then.steady, Date.now() - then.wall);

export const hasBeenHeard = () => newest !== null;
export const ageMs = () => (newest ? since(newest) : Infinity);
export const isLost = () => isRefused || ageMs() > LOST_AFTER_MS;
export const isLive = () => !isLost() && !document.hidden && newest.steady >= wokeAt;
export const noteWaking = () => (wokeAt = performance.now());

async function request(path, patienceMs, body) {
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), patienceMs);
  try {
    const headers = { Authorization: `Bearer ${token}`, "Content-Type": "application/json" };
    const response = await fetch(path, { method: body ? "POST" : "GET", headers, body, signal: abort.signal });
    return { status: response.status, headers: response.headers, answer: await response.json() };
  } finally {
    clearTimeout(timer);
  }
}

// Never sent twice: a pot must not be counted again because its answer was lost.
export const post = (path, body) => request(path, 15000, JSON.stringify(body));

export async function follow(show, changed) {
  for (let serial = ""; ; ) {
    const asked = now();
    try {
      const { status, headers, answer } = await request(`api/deck?after=${serial}`, 3000);
      isRefused = status === 401;
      whyNoWatch = answer.no_watch ? answer.error : "";
      if (status !== 200) throw new Error(answer.error);
      serial = headers.get("Deck-Frame");
      show(answer, { name: decodeURIComponent(headers.get("Deck-Device")), role: headers.get("Deck-Role") });
      const lateMs = 1000 * headers.get("Deck-Late");
      newest = { steady: asked.steady - lateMs, wall: asked.wall - lateMs }; // only now, so that a frame that could not be drawn counts as none
      changed();
    } catch (fault) {
      changed();
      await new Promise((resume) => setTimeout(resume, RETRY_AFTER_MS));
    }
  }
}

// Checks the declaration after each change. A verdict looks current only while it belongs to what is typed.

import { current, onChange, onEdit, settled } from "./declaration.js";
import { update } from "./results_pane.js";
import { byId, post } from "./server.js";

/** @typedef {{status: string, marks: object[], verdict: string, body: string, notes: string}} Verdict */
/** @typedef {Verdict | {progress: number | null} | {drawings: string} | {error: string}} Message */

const SLOW = 300; // ms, after which the old verdict is taken away
const RETRY = 3000;
const tab = crypto.randomUUID();
const verdict = byId("verdict");
const notice = byId("results-state");
const progress = /** @type {HTMLProgressElement} */ (byId("results-progress"));
const words = /** @type {Record<string, string>} */ (notice.dataset);

let serial = 0;
let running = new AbortController();
let isRunning = false;
let isDue = false;
let timer = 0;

/** @param {"checking" | "drawing" | "current" | "none"} state */
function enter(state, why = "") {
  const isNew = state !== verdict.dataset.state;
  for (const element of [verdict, byId("results")]) element.dataset.state = state;
  verdict.ariaBusy = String(state === "checking");
  if (!isNew) return;
  clearTimeout(timer);
  notice.hidden = true;
  progress.removeAttribute("value");
  if (state === "none") tell(state, why);
  else if (state !== "current") timer = setTimeout(() => tell(state, words[state]), SLOW);
}

/** @param {string} state @param {string} why */
function tell(state, why) {
  notice.hidden = false;
  byId("results-why").textContent = why;
  if (state === "drawing") return;
  const badge = Object.assign(document.createElement("strong"), { className: "badge omitted", textContent: words[state] });
  update(verdict, badge.outerHTML);
}

/** @param {Error} error */
function fail(error) {
  enter("none", error.message);
  byId("results-why").textContent = error.message;
  clearTimeout(timer);
  if ("status" in error && error.status === 0) timer = setTimeout(checkAgain, RETRY);
}

/** @param {Response} response @returns {AsyncGenerator<Message>} */
async function* messages(response) {
  const reader = /** @type {ReadableStream} */ (response.body).pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    const lines = (rest + read.value).split("\n");
    rest = lines.pop() ?? "";
    yield* lines.map((line) => JSON.parse(line));
  }
}

/** @param {Message} message */
function show(message) {
  if ("error" in message) throw new Error(message.error);
  if ("progress" in message) {
    if (message.progress !== null) progress.value = message.progress;
  } else if ("drawings" in message) {
    update(byId("results-drawings"), message.drawings);
    enter("current");
  } else {
    update(verdict, message.verdict);
    update(byId("results-body"), message.body);
    update(byId("results-notes"), message.notes);
    enter("drawing");
    document.dispatchEvent(new CustomEvent("checked", { detail: { status: message.status, marks: message.marks } }));
  }
}

/** Drops the running check, whose results would belong to an older text. */
function outdate() {
  running.abort();
  running = new AbortController();
  [isRunning, isDue] = [true, false];
  if (verdict.dataset.state !== "none") enter("checking");
  return running.signal;
}

/** Checks the text once all that was typed is in it. */
async function check() {
  const signal = outdate();
  try {
    await settled();
    signal.throwIfAborted();
    const response = await post("/api/check", { ...current(), tab, serial: ++serial }, signal);
    enter("checking");
    for await (const message of messages(response)) {
      signal.throwIfAborted();
      show(message);
    }
    if (verdict.dataset.state !== "current") throw new Error(words.broken);
  } catch (error) {
    if (!signal.aborted) fail(error instanceof TypeError ? new Error(words.broken) : /** @type {Error} */ (error));
  }
  if (signal.aborted) return;
  isRunning = false;
  if (isDue) check();
}

/** Evidence may have changed on disk. A running check may have read it already, but is left to finish. */
function checkAgain() {
  if (isRunning) isDue = true;
  else check();
}

onEdit(check);
onChange(check);
addEventListener("focus", checkAgain);
byId("results-retry").addEventListener("click", checkAgain);

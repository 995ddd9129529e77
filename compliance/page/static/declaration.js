// The open declaration: its text, saved or not. Every other part of the editor reads and changes it here.

import { byId, post, Refusal, showTrouble } from "./server.js";

/** @typedef {{op: "set" | "insert" | "remove", pointer: string, value?: unknown}} Edit */

/** @type {{file: string, path: string, text: string, version: string}} */
const opened = JSON.parse(byId("opened").dataset.opened ?? "");
const key = `unsaved ${opened.path}`;
const kept = JSON.parse(sessionStorage.getItem(key) ?? localStorage.getItem(key) ?? "null");
const resumed = kept && (kept.text !== opened.text || kept.pending.length) ? kept : null;

let stored = opened.text;
/** @type {string} */
let text = resumed?.text ?? stored;
/** The version on disk that the edits began from. @type {string} */
let version = resumed?.version ?? opened.version;
/** Edits that the server has not yet applied to `text`. @type {Edit[]} */
const pending = resumed?.pending ?? [];
let queue = Promise.resolve();
/** @type {((redraw: boolean) => void)[]} */
const listeners = [];
/** @type {(() => void)[]} */
const editListeners = [];

/** The keys that every request about this declaration starts with. */
export const current = () => ({ file: opened.file, text });
export const openedVersion = () => version;
export const isUnsaved = () => text !== stored || pending.length > 0;

/** Calls the listener now, and after each change. `redraw` is false if the form already shows it. @param {(redraw: boolean) => void} listener */
export function onChange(listener) {
  listeners.push(listener);
  queue.then(() => listener(true));
}

/** Calls the listener as soon as something is typed, which may be long before the text has it. @param {() => void} listener */
export function onEdit(listener) {
  editListeners.push(listener);
}

/** @param {Edit[]} edits */
export function edit(edits, redraw = false) {
  pending.push(...edits);
  keep();
  const done = inTurn(applyPending, redraw);
  if (edits.length) editListeners.forEach((listener) => listener());
  return done;
}

/** @param {string} replacement */
export function replaceText(replacement, redraw = true) {
  return inTurn(async () => void (text = replacement), redraw);
}

/** Resolves once all that was typed is in the text. */
export async function settled() {
  await (pending.length ? edit([]) : queue);
}

/** @param {string} sent the text that was saved @param {string} savedVersion */
export function markSaved(sent, savedVersion) {
  [stored, version] = [sent, savedVersion];
  keep();
}

/** Takes up what someone else saved, unless edits would be lost. @param {{text: string, version: string}} saved */
export function follow(saved) {
  if (saved.version === version || isUnsaved()) return queue;
  return inTurn(async () => {
    if (!isUnsaved()) [text, stored, version] = [saved.text, saved.text, saved.version];
  }, true);
}

export function discard() {
  pending.length = 0;
  // In turn, or an answer that is still on its way would bring the edits back.
  queue.then(() => {
    text = stored;
    keep();
    location.reload();
  });
}

/** @param {() => Promise<void>} step @param {boolean} redraw */
function inTurn(step, redraw) {
  const done = queue.then(async () => {
    const before = text;
    await step();
    keep();
    if (redraw || text !== before) listeners.forEach((listener) => listener(redraw));
  });
  queue = done.catch(() => {});
  return done;
}

async function applyPending() {
  const edits = [...pending];
  if (!edits.length) return;
  try {
    text = (await (await post("/api/edit", { ...current(), edits })).json()).text;
  } catch (error) {
    // Edits wait for a server that was not reached. One that is refused would block all later ones.
    if (error instanceof Refusal && error.status === 400) pending.splice(0, edits.length);
    throw error;
  }
  pending.splice(0, edits.length);
  showTrouble(null);
}

/** The tab's own copy survives a reload, and the shared one survives closing the tab. */
function keep() {
  byId("unsaved").hidden = byId("discard").hidden = !isUnsaved();
  for (const storage of [sessionStorage, localStorage]) {
    storage.removeItem(key);
    try {
      if (isUnsaved()) storage.setItem(key, JSON.stringify({ text, version, pending }));
    } catch {
      addEventListener("beforeunload", (event) => isUnsaved() && event.preventDefault()); // too large to keep
    }
  }
}

edit([]);

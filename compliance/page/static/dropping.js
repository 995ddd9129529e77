// Files dropped on the editor: they are stored, the dialog shows where each would go, and accepting edits the text.

import { current, replaceText, settled } from "./declaration.js";
import { draw, noChoices, record } from "./dropping_choices.js";
import { chosenFiles, droppedFiles, end, offer, send } from "./dropping_files.js";
import { byId, post, request } from "./server.js";

/** @typedef {import("./dropping_files.js").Dropped} Dropped */
/** @typedef {{html: string, text: string | null, unplaced: string[], opens: string}} Answer */

const dialog = /** @type {HTMLDialogElement} */ (byId("dropping"));
const accept = /** @type {HTMLButtonElement} */ (byId("drop-accept"));
const progress = /** @type {HTMLProgressElement} */ (byId("drop-progress"));
const folders = /** @type {HTMLSelectElement} */ (byId("drop-folders"));

const TYPING_PAUSE = 600; // ms

const nothingAsked = () => ({ drop: "", folder: "", ...noChoices() });
/** What the open dialog is about. It is replaced when the dialog closes, which stops work for the old one. */
let asked = nothingAsked();
/** The answer to the latest choices. @type {Promise<Answer | null>} */
let latest = Promise.resolve(null);
let isComposing = false;

function open() {
  byId("drop-menu").hidePopover();
  draw("");
  byId("drop-source").hidden = byId("drop-trouble").hidden = byId("drop-rest").hidden = accept.disabled = true;
  dialog.showModal();
}

/** @param {boolean} keepsFiles */
async function close(keepsFiles) {
  const { drop } = asked;
  asked = nothingAsked();
  dialog.close();
  if (drop) await end(drop, keepsFiles);
}

/** @param {Error} error */
function showRefusal(error) {
  byId("drop-trouble").textContent = error.message;
  byId("drop-trouble").hidden = false;
  progress.hidden = accept.disabled = true;
  return null;
}

/** @param {Promise<Dropped[]> | Dropped[]} coming */
async function take(coming) {
  open();
  progress.hidden = false;
  const mine = asked;
  const dropped = await coming;
  const { drop, awaited } = await offer(current().file, dropped);
  mine.drop = drop;
  for (const [done, index] of awaited.entries()) {
    if (mine !== asked) break;
    progress.value = done / awaited.length;
    await send(drop, index, dropped[index].file);
  }
  if (mine !== asked) return void (await end(drop, false));
  const opens = (await ask())?.opens;
  if (opens) await openDeclaration(opens);
}

function ask(pause = 0) {
  const mine = asked;
  progress.hidden = false;
  progress.removeAttribute("value");
  /** @type {Promise<Answer | null>} */
  const answer = new Promise((resolve) => setTimeout(resolve, pause))
    .then(settled)
    .then(async () => answer === latest && (await post("/api/proposal", { ...current(), ...mine })).json())
    .then((found) => (answer === latest && mine === asked ? show(found) : null))
    .catch((error) => (answer === latest && mine === asked ? showRefusal(error) : null));
  return (latest = answer);
}

/** @param {Answer} answer */
function show(answer) {
  draw(answer.html);
  progress.hidden = byId("drop-trouble").hidden = true;
  byId("drop-rest").hidden = !answer.unplaced.length;
  accept.disabled = answer.text === null;
  return answer;
}

/** @param {string} file */
async function openDeclaration(file) {
  await close(true);
  location.assign(`/edit?${new URLSearchParams({ file })}`);
}

async function chooseExisting() {
  open();
  progress.hidden = true;
  const names = /** @type {string[]} */ ((await (await request("/api/folders")).json()).folders);
  folders.replaceChildren(folders.options[0], ...names.map((name) => new Option(name, name)));
  folders.value = "";
  byId("drop-source").hidden = false;
  folders.focus();
}

accept.addEventListener("click", async () => {
  const text = (await latest)?.text;
  if (typeof text !== "string" || !dialog.open) return;
  await Promise.all([close(true), replaceText(text)]);
});
byId("drop-cancel").addEventListener("click", () => close(false));
dialog.addEventListener("cancel", () => close(false));
addEventListener("pagehide", () => close(false));

byId("drop-rest").addEventListener("click", async () => {
  for (const name of (await latest)?.unplaced ?? []) asked.choices[name] = { place: "left-out" };
  await ask();
  accept.focus();
});
byId("drop-proposal").addEventListener("input", ({ target }) => {
  const control = /** @type {HTMLInputElement} */ (target);
  record(asked, control);
  if (!(control.type === "text" && isComposing)) ask(control.type === "text" ? TYPING_PAUSE : 0);
});
byId("drop-proposal").addEventListener("compositionstart", () => {
  isComposing = true;
  latest = Promise.resolve(null); // drawing now would break the IME's word
});
byId("drop-proposal").addEventListener("compositionend", () => {
  isComposing = false;
  ask(TYPING_PAUSE);
});
byId("drop-proposal").addEventListener("click", ({ target }) => {
  const file = /** @type {HTMLElement} */ (target).dataset.declaration;
  if (file) openDeclaration(file);
});
byId("drop-existing").addEventListener("click", () => chooseExisting().catch(showRefusal));
folders.addEventListener("change", () => {
  asked = { ...nothingAsked(), folder: folders.value };
  accept.disabled = true;
  if (folders.value) ask();
  else draw("");
});

for (const id of ["drop-files", "drop-folder"]) {
  const input = /** @type {HTMLInputElement} */ (byId(id));
  document.querySelector(`[data-opens="${id}"]`)?.addEventListener("click", () => input.click());
  input.addEventListener("change", () => {
    const files = chosenFiles(input.files ?? []);
    input.value = "";
    take(files).catch(showRefusal);
  });
}

/** @param {DragEvent} event */
const bringsFiles = (event) => Boolean(event.dataTransfer?.types.includes("Files"));
addEventListener("dragover", (event) => {
  if (!bringsFiles(event)) return;
  event.preventDefault();
  byId("drop-target").hidden = dialog.open;
});
addEventListener("dragleave", (event) => void (byId("drop-target").hidden ||= !event.relatedTarget));
addEventListener("drop", (event) => {
  if (!event.dataTransfer || !bringsFiles(event)) return;
  event.preventDefault();
  byId("drop-target").hidden = true;
  if (!dialog.open) take(droppedFiles(event.dataTransfer)).catch(showRefusal);
});

// The Save and Discard buttons, and Ctrl+S. The page follows the file on disk; if both changed, the person chooses.

import { current, discard, follow, markSaved, openedVersion, settled } from "./declaration.js";
import { byId, post, Refusal, request, showTrouble } from "./server.js";

const WATCH = 3000; // ms between looks at the file
const dialog = /** @type {HTMLDialogElement} */ (byId("conflict"));

let saving = Promise.resolve();

/** One save at a time: a second one would take the first for someone else's change. */
function save(overwrite = false) {
  saving = saving.then(() => send(overwrite)).catch(showTrouble);
}

/** @param {boolean} overwrite */
async function send(overwrite) {
  await settled();
  const sent = current();
  try {
    const response = await post("/api/save", { ...sent, version: overwrite ? null : openedVersion() });
    markSaved(sent.text, (await response.json()).version);
    byId("outdated").hidden = true;
    showTrouble(null);
  } catch (error) {
    if (!(error instanceof Refusal && error.status === 409)) throw error;
    byId("conflict-message").textContent = error.message;
    dialog.returnValue = "";
    dialog.showModal();
  }
}

/** In turn with the saves, whose own changes would look like someone else's. */
function watch() {
  saving = saving.then(compare).catch(showTrouble);
}

async function compare() {
  try {
    const saved = await (await request(`/api/stored?${new URLSearchParams({ file: current().file })}`)).json();
    await follow(saved);
    byId("outdated").hidden = saved.version === openedVersion();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    if (error.status === 404) byId("outdated").hidden = false; // a server that is away is reported by the next check
  }
}

addEventListener("focus", watch);
setInterval(() => document.hidden || watch(), WATCH);
dialog.addEventListener("close", () => {
  if (dialog.returnValue === "mine") save(true);
  if (dialog.returnValue === "theirs") discard();
});
byId("save").addEventListener("click", () => save());
byId("discard").addEventListener("click", () => confirm(byId("discard").dataset.question) && discard());
addEventListener("keydown", (event) => {
  if ((event.ctrlKey || event.metaKey) && event.key?.toLowerCase() === "s") {
    event.preventDefault();
    save();
  }
});

// The Save and Discard buttons, and Ctrl+S. If the file changed on disk meanwhile, the person chooses.

import { current, discard, markSaved, openedVersion, settled } from "./declaration.js";
import { byId, post, Refusal, showTrouble } from "./server.js";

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
    showTrouble(null);
  } catch (error) {
    if (!(error instanceof Refusal && error.status === 409)) throw error;
    byId("conflict-message").textContent = error.message;
    dialog.returnValue = "";
    dialog.showModal();
  }
}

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

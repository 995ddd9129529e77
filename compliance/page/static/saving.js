// The Save button and Ctrl+S. If the file changed on disk meanwhile, the person chooses.

import { current, discard, markSaved, openedVersion, settled } from "./declaration.js";
import { byId, post, Refusal, showTrouble } from "./server.js";

const dialog = /** @type {HTMLDialogElement} */ (byId("conflict"));

async function save(overwrite = false) {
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
addEventListener("keydown", (event) => {
  if ((event.ctrlKey || event.metaKey) && event.key === "s") {
    event.preventDefault();
    save();
  }
});

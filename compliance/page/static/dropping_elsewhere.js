// Files dropped where no declaration is open. Left to itself, the browser would show or download them.

import { byId, showTrouble } from "./server.js";

for (const type of /** @type {const} */ (["dragover", "drop"])) {
  addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    if (type === "drop") showTrouble(new Error(byId("dropping-elsewhere").dataset.advice));
  });
}

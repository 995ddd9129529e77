// The Download menu. Everything is made from the text as it stands, saved or not.

import { current, isUnsaved, settled } from "./declaration.js";
import { byId, post, Refusal } from "./server.js";

const menu = byId("downloads");
const ports = /** @type {HTMLInputElement} */ (byId("ports"));
const buttons = [...menu.querySelectorAll("button")];
const MAPPED = ["station", "local-5g"];
const WITH_PORTS = ["transmitter", "product"];

function kind() {
  try {
    return JSON.parse(current().text).kind;
  } catch {
    return null;
  }
}

/** @param {string} what */
async function download(what) {
  const response = await post("/api/download", { ...current(), what, ports: (what === "plan" && ports.valueAsNumber) || null });
  const link = document.createElement("a");
  link.download = decodeURIComponent(response.headers.get("Content-Disposition")?.split("''")[1] ?? "");
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function openToPrint() {
  const form = Object.assign(document.createElement("form"), { method: "post", action: "/report", target: "_blank", enctype: "multipart/form-data" });
  for (const [name, value] of Object.entries(current())) {
    form.append(Object.assign(document.createElement("input"), { type: "hidden", name, value }));
  }
  document.body.append(form);
  form.submit();
  form.remove();
}

/** @param {string} what */
async function choose(what) {
  if (!byId("download-busy").hidden || (what === "plan" && !ports.reportValidity())) return;
  [byId("download-busy").hidden, byId("download-refused").hidden] = [false, true];
  try {
    await settled();
    await (what === "print" ? openToPrint() : download(what));
    menu.togglePopover(false);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    menu.togglePopover(true);
    Object.assign(byId("download-refused"), { hidden: false, textContent: error.message });
  } finally {
    byId("download-busy").hidden = true;
  }
}

menu.addEventListener("beforetoggle", () => {
  byId("download-unsaved").hidden = !isUnsaved();
  byId("download-refused").hidden = true;
  byId("download-ports").hidden = !WITH_PORTS.includes(kind());
  buttons.forEach((button) => (button.hidden = button.value === "geojson" && !MAPPED.includes(kind())));
});
buttons.forEach((button) => button.addEventListener("click", () => choose(button.value)));

// The form: typing becomes edits, and a finding leads to its field.

import { current, edit, onChange, replaceText, settled } from "./declaration.js";
import { ask, dropStaleUndo } from "./form-actions.js";
import { draw, focusAt, form, renewHints, view } from "./form-drawing.js";
import { addedUnit, around, controlsIn, editOf, isControl, valueOf } from "./form-values.js";
import "./paste.js";
import { byId } from "./server.js";

/** @typedef {import("./form-values.js").Control} Control */

/** The text when the field was entered. A key that is emptied and typed again goes back to its place in it. */
let entered = { text: "", wasEmptied: false };

onChange((redraw) => (redraw ? draw() : dropStaleUndo()));

form.addEventListener("input", ({ target }) => {
  if (target instanceof HTMLTextAreaElement && target.id === "form-text") {
    form.querySelector(".banner")?.remove(); // from here on, the results say what is wrong
    replaceText(target.value, false);
  }
  if (!isControl(target)) return;
  // A control can change without the focus, and going back would lose that change.
  if (target !== document.activeElement) entered = { text: "", wasEmptied: false };
  const [change, field] = [editOf(target), entered];
  target.parentElement?.classList.toggle("bare", Boolean(addedUnit(target)));
  if (change.op === "set" && field.wasEmptied && field.text) replaceText(field.text, false);
  field.wasEmptied = false;
  const done = edit([change]);
  if (change.op === "remove") done.then(() => (field.wasEmptied = valueOf(target) === ""));
  // The category decides which features and sections there are.
  if (/^(\/modes\/\d+)?\/category$/.test(target.name)) draw();
  const tab = document.getElementById(`tab:${target.name.match(/^\/modes\/(\d+)\/name$/)?.[1]}`);
  if (tab && target.value.trim()) tab.textContent = target.value;
});

form.addEventListener("change", ({ target }) => isControl(target) && renewHints());

form.addEventListener("focusin", async ({ target }) => {
  const field = (entered = { text: "", wasEmptied: false });
  if (!isControl(target)) return;
  const { label, help } = around(target, ".inputs")?.dataset ?? {};
  if (label) byId("form-help").replaceChildren(Object.assign(document.createElement("b"), { textContent: label }), help ?? "");
  await settled();
  field.text = current().text;
});

form.addEventListener("focusout", ({ target }) => {
  entered = { text: "", wasEmptied: false };
  if (isControl(target)) writeUnit(target);
});

/** Shows the unit that the declaration was given. @param {Control} control */
function writeUnit(control) {
  if (control.parentElement?.classList.contains("bare")) control.value = valueOf(control);
  control.parentElement?.classList.remove("bare");
}

// As in Excel, Enter and the arrows go down and up a column. Enter in the last row adds one.
form.addEventListener("keydown", (event) => {
  const { target, key } = event;
  if (!(target instanceof HTMLInputElement) || event.isComposing || !["Enter", "ArrowDown", "ArrowUp"].includes(key)) return;
  if (target.list) return; // these keys choose among its names
  event.preventDefault();
  writeUnit(target);
  const row = around(target, "tbody");
  const next = key === "ArrowUp" || event.shiftKey ? row?.previousElementSibling : row?.nextElementSibling;
  if (row && next) {
    const name = next.getAttribute("data-pointer") + target.name.slice(row.dataset.pointer?.length);
    (document.getElementById(`at:${name}`) ?? controlsIn(next)[0])?.focus();
  } else if (row && key === "Enter") document.getElementById(`add:${around(row, ".sheet")?.dataset.pointer}`)?.click();
});

document.addEventListener("goto", async (event) => {
  const { pointer } = /** @type {CustomEvent<{pointer: string}>} */ (event).detail;
  view.mode = Number(pointer.match(/^\/modes\/(\d+)/)?.[1] ?? view.mode);
  if (!view.as_text && !document.getElementById(`at:${pointer}`)) {
    ask(pointer);
    await draw();
  }
  focusAt(pointer)?.scrollIntoView({ block: "center", inline: "nearest" });
});

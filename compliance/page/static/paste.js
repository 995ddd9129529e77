// Cells pasted from Excel: rows into a table, or a few values into a list or a position.

import { current, settled } from "./declaration.js";
import { editWithUndo } from "./form-actions.js";
import { form, view } from "./form-drawing.js";
import { around, controlsIn, isControl, valueOf } from "./form-values.js";
import { post } from "./server.js";

/** @typedef {import("./form-values.js").Control} Control */

form.addEventListener("paste", (event) => {
  const [control, cells] = [event.target, event.clipboardData?.getData("text/plain") ?? ""];
  if (!isControl(control) || control instanceof HTMLTextAreaElement || !/[\t\n]/.test(cells.replace(/\r?\n$/, ""))) return;
  const [row, inputs] = [around(control, "tr:not(.details)"), around(control, ".inputs")];
  const isCell = row && row === around(control, "tr");
  if (!isCell && !inputs?.dataset.joins) return;
  event.preventDefault();
  if (isCell) pasteRows(control, row, cells);
  else if (inputs) pasteValues(control, inputs, cells);
});

/** @param {Control} control @param {HTMLElement} row @param {string} cells */
async function pasteRows(control, row, cells) {
  // A list in a cell is one column, and a position or a range is one for each number.
  const columns = [...row.querySelectorAll(":scope > td:not(.ends)")].flatMap((cell) =>
    cell.querySelector(".tuple") ? controlsIn(cell) : [cell],
  );
  const place = {
    table: around(row, ".sheet")?.dataset.pointer,
    row: Number(row.parentElement?.dataset.row),
    column: columns.findIndex((each) => each.contains(control)),
  };
  await settled();
  const { edits, note } = await (await post("/api/form/paste", { ...current(), ...view, ...place, cells })).json();
  await editWithUndo(edits, note);
}

/** @param {Control} control @param {HTMLElement} inputs @param {string} cells */
async function pasteValues(control, inputs, cells) {
  const controls = controlsIn(inputs);
  const value = controls.map(valueOf);
  const pasted = cells.split(/[\t\r\n]+/).filter((cell) => cell.trim());
  value.splice(controls.indexOf(control), pasted.length, ...pasted.map((cell) => valueOf(Object.assign(control, { value: cell }))));
  await settled();
  const filled = inputs.dataset.joins === "list" ? value.filter((each) => each !== "") : value;
  await editWithUndo([{ op: "set", pointer: inputs.dataset.at ?? "", value: filled }], "");
}

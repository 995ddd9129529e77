// What is typed, as edits of the declaration.

/** @typedef {import("./declaration.js").Edit} Edit */
/** @typedef {HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement} Control */

const NUMBER = /^[-+]?(\d[\d,]*\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** @param {EventTarget | null} target @returns {target is Control} */
export const isControl = (target) => target instanceof HTMLElement && target.matches("[data-type]");

/** @param {ParentNode} parent */
export const controlsIn = (parent) => /** @type {Control[]} */ ([...parent.querySelectorAll("[data-type]")]);

/** @param {Element} element @param {string} selector */
export const around = (element, selector) => /** @type {HTMLElement | null} */ (element.closest(selector));

/** A Japanese keyboard types full-width digits. @param {string} text */
const plain = (text) => text.normalize("NFKC").replace(/^[−ー]/, "-").trim();

/** The unit that the control's text gets, if that is a bare number. @param {Control} control */
export function addedUnit(control) {
  return NUMBER.test(plain(control.value)) ? (control.parentElement?.dataset.unit ?? "") : "";
}

/** Text that is not of the wanted type is kept as text, so that the check can say what is wrong. @param {Control} control */
export function valueOf(control) {
  const { type } = control.dataset;
  if (control instanceof HTMLInputElement && control.type === "checkbox") return control.checked || "";
  if (!control.value.trim()) return "";
  if (addedUnit(control)) return `${plain(control.value)} ${addedUnit(control)}`;
  if (type === "string") return control.value;
  try {
    const value = JSON.parse(type === "json" ? control.value : plain(control.value));
    const fits = type === "json" || (type === "boolean" ? typeof value === type : Number.isFinite(value));
    return fits ? value : control.value;
  } catch {
    return control.value;
  }
}

/** The inputs of a list or a position are written together. @param {Control} control @returns {Edit} */
export function editOf(control) {
  const row = around(control, "tbody");
  if (row?.matches("[data-last]:last-child") && isBlank(row)) return { op: "remove", pointer: row.dataset.pointer ?? "" };
  const inputs = around(control, ".inputs");
  let [pointer, value] = [control.name, valueOf(control)];
  if (inputs?.dataset.joins) {
    const all = controlsIn(inputs).map(valueOf);
    const filled = all.filter((each) => each !== "");
    pointer = inputs.dataset.at ?? "";
    value = !filled.length ? "" : inputs.dataset.joins === "list" ? filled : all;
  }
  // A row keeps its place, so that the rows below it keep their names.
  const isRow = pointer === row?.dataset.pointer;
  return value === "" && !isRow ? { op: "remove", pointer } : { op: "set", pointer, value };
}

/** @param {HTMLElement} row */
function isBlank(row) {
  return !row.querySelector("[data-holds-more]") && controlsIn(row).every((each) => valueOf(each) === "");
}

/** @param {string} text @param {string} pointer */
export function valueAt(text, pointer) {
  const steps = pointer.split("/").slice(1);
  return steps.reduce((value, step) => value?.[step.replaceAll("~1", "/").replaceAll("~0", "~")], JSON.parse(text));
}

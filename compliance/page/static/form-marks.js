// The messages of the last check, each at its field, or at the nearest row, table or group above it.

import { around, isControl } from "./form-values.js";
import { byId } from "./server.js";

/** @typedef {{pointer: string, level: string, message: string}} Mark */

const LEVELS = ["invalid", "fail", "incomplete", "warning"];
const form = byId("form");
/** @type {Mark[]} */
let marks = [];

document.addEventListener("checked", (event) => {
  const { detail } = /** @type {CustomEvent<{marks: Mark[]}>} */ (event);
  // The box for made-up values says so itself.
  marks = detail.marks.filter((mark) => mark.pointer !== "/example" || mark.level === "invalid");
  marks.sort((a, b) => LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level));
  showMarks();
});

/** @param {string} pointer @returns {HTMLElement | null} */
export function placeOf(pointer) {
  for (let at = pointer; ; at = at.slice(0, Math.max(0, at.lastIndexOf("/")))) {
    const quoted = CSS.escape(at);
    const place = document.getElementById(`at:${at}`) ?? form.querySelector(`[data-pointer="${quoted}"], .inputs[data-at="${quoted}"]`);
    if (place || !at) return /** @type {HTMLElement | null} */ (place);
  }
}

export function showMarks() {
  for (const old of form.querySelectorAll(".mark")) old.remove();
  for (const old of form.querySelectorAll("[data-level]")) {
    for (const name of ["data-level", "aria-invalid", "aria-describedby"]) old.removeAttribute(name);
  }
  /** A place shows its worst message; the results list them all. @type {Map<HTMLElement, HTMLElement>} */
  const notes = new Map();
  for (const mark of marks) {
    const mode = mark.pointer.match(/^\/modes\/(\d+)/)?.[1];
    const tab = document.getElementById(`tab:${mode}`);
    flag(tab, mark);
    const place = placeOf(mark.pointer);
    if (!place || tab?.ariaPressed === "false" || (place.matches(".form-body") && mark.level !== "invalid")) continue;
    const holder = around(place, "[data-pointer]") ?? form;
    const note = notes.get(holder) ?? addNote(holder, mark, notes.size);
    notes.set(holder, note);
    const controls = place.matches(".inputs, .field") ? [...place.querySelectorAll("[data-type]")] : [place];
    for (const control of controls.filter(isControl)) describe(control, mark, note);
    for (let fold = place.closest("details"); fold; fold = fold.parentElement?.closest("details") ?? null) flag(fold, mark);
  }
}

/** @param {HTMLElement | null} element @param {Mark} mark */
function flag(element, mark) {
  if (element) element.dataset.level ??= mark.level;
}

/** @param {HTMLElement} control @param {Mark} mark @param {HTMLElement} note */
function describe(control, mark, note) {
  if (control.dataset.level) return;
  flag(control, mark);
  if (["invalid", "fail"].includes(mark.level)) control.ariaInvalid = "true";
  control.setAttribute("aria-describedby", note.id);
  if (mark.level === "invalid" && !note.title.includes(mark.message)) note.title = note.textContent += `\n${mark.message}`;
}

/** @param {HTMLElement} holder @param {Mark} mark @param {number} number */
function addNote(holder, mark, number) {
  const note = document.createElement("p");
  Object.assign(note, { id: `mark-${number}`, className: `mark ${mark.level}`, textContent: mark.message, title: mark.message });
  if (holder instanceof HTMLTableSectionElement) {
    const row = holder.insertRow(1);
    row.className = "mark";
    row.insertCell();
    Object.assign(row.insertCell(), { colSpan: 50 }).append(note);
  } else if (holder.matches(".form-body, .mode")) holder.firstElementChild?.after(note);
  else holder.insertBefore(note, holder.querySelector(":scope > .tools"));
  return note;
}

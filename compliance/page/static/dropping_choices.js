// The controls of the proposal: what they mean as choices, and how they survive being drawn again.

import { byId } from "./server.js";

/** @typedef {HTMLInputElement | HTMLSelectElement} Control */
/** @typedef {{choices: Record<string, Record<string, unknown>>, aliases: Record<string, unknown>, antennas: Record<string, unknown>}} Choices */

const proposal = byId("drop-proposal");

/** A file may have any name, `constructor` too. @returns {Choices} */
export const noChoices = () => ({ choices: Object.create(null), aliases: Object.create(null), antennas: Object.create(null) });

/** @param {Choices} chosen @param {Control} control */
export function record(chosen, control) {
  const { group, file = "", key = "" } = control.dataset;
  if (group === "aliases" || group === "antennas") chosen[group][file] = valueOf(control);
  else (chosen.choices[file] ??= {})[key === "steps" ? "rbw" : key] = valueOf(control);
}

/** Keeps the focus, and what is being typed. @param {string} html */
export function draw(html) {
  const before = document.activeElement;
  proposal.innerHTML = html;
  if (!(before instanceof HTMLInputElement || before instanceof HTMLSelectElement)) return;
  const after = fellows(before).find((each) => each.dataset.part === before.dataset.part);
  after?.closest("details")?.setAttribute("open", "");
  after?.focus();
  if (after?.type === "text" && before instanceof HTMLInputElement) {
    after.value = before.value;
    after.setSelectionRange(before.selectionStart, before.selectionEnd);
  }
}

/** Every control that makes the same choice. @param {Control} control */
function fellows({ dataset }) {
  const all = /** @type {HTMLInputElement[]} */ ([...proposal.querySelectorAll("[data-file]")]);
  return all.filter((each) => each.dataset.file === dataset.file && each.dataset.key === dataset.key);
}

/** @param {Control} control */
function valueOf(control) {
  const all = fellows(control);
  if (control.dataset.key === "is_checked") return all[0].checked;
  if (control.type === "checkbox") return all.filter((each) => each.checked).map((each) => each.value);
  if (control.dataset.key !== "steps") return control.value.trim();
  /** @type {Record<string, string>} */
  const steps = {};
  for (let index = 0; index < all.length; index += 2) {
    const [rbw, start] = [all[index].value.trim(), all[index + 1].value.trim()];
    if (rbw || start) steps[start || (index ? "" : "0 Hz")] = rbw;
  }
  return Object.keys(steps).join() === "0 Hz" ? steps["0 Hz"] : steps;
}

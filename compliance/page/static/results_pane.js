// What a person does in the results: going to a field, answering a warning and enlarging a drawing.

import { current, edit, settled } from "./declaration.js";
import { byId } from "./server.js";

const pane = byId("results");
/** The markup that each part was last given. @type {WeakMap<Element, string>} */
const shown = new WeakMap();
/** By key, so that they outlast a spell of invalid input, when there are no results. @type {Map<string, boolean>} */
const folds = new Map();
/** @type {Map<string, string>} */
const reasons = new Map();
let scrolled = 0;

/** @param {Element} element */
const keyOf = (element) => element.closest("[data-key]")?.getAttribute("data-key") ?? element.getAttribute("data-pointer") ?? "";

/** Replaces a part, but keeps its open folds, its typed reasons, the focus and the scroll position. @param {HTMLElement} part @param {string} html */
export function update(part, html) {
  if (shown.get(part) === html) return;
  shown.set(part, html);
  const focused = part.contains(document.activeElement) ? document.activeElement : null;
  for (const fold of part.querySelectorAll("details")) folds.set(keyOf(fold), fold.open);
  for (const input of part.querySelectorAll("input")) reasons.set(keyOf(input), input.value);
  if (pane.scrollTop < pane.scrollHeight - pane.clientHeight - 1 || pane.scrollTop > scrolled) scrolled = pane.scrollTop;
  part.innerHTML = html;
  for (const fold of part.querySelectorAll("details")) fold.open = folds.get(keyOf(fold)) ?? fold.open;
  for (const input of part.querySelectorAll("input")) input.value = reasons.get(keyOf(input)) ?? "";
  pane.scrollTop = scrolled;
  if (!focused) return;
  const same = [...part.querySelectorAll(focused.tagName)].find((each) => keyOf(each) === keyOf(focused));
  (same instanceof HTMLElement ? same : pane).focus({ preventScroll: true });
}

pane.addEventListener("click", (event) => {
  const target = /** @type {Element} */ (event.target);
  const pointer = target.closest("[data-pointer]")?.getAttribute("data-pointer");
  if (pointer) {
    event.preventDefault();
    document.dispatchEvent(new CustomEvent("goto", { detail: { pointer } }));
  }
  const figure = target.closest("[data-enlarge], svg")?.closest(".drawing")?.lastElementChild;
  if (figure) {
    byId("results-large").replaceChildren(figure.cloneNode(true));
    /** @type {HTMLDialogElement} */ (byId("results-enlarged")).showModal();
  }
});

pane.addEventListener("submit", async (event) => {
  const form = /** @type {HTMLFormElement} */ (event.target);
  const input = form.querySelector("input");
  if (!form.dataset.answer || !input) return;
  event.preventDefault();
  const value = { ...JSON.parse(form.dataset.answer), reason: input.value.trim() };
  await settled();
  const answers = JSON.parse(current().text).answers ?? [];
  if (answers.some((/** @type {object} */ each) => JSON.stringify(each) === JSON.stringify(value))) return; // sent twice
  await edit([{ op: "set", pointer: `/answers/${answers.length}`, value }], true);
});

// Draws the form that the server lays out. Focus, folds, scrolling and what is being typed survive it.

import { current, settled } from "./declaration.js";
import { placeOf, showMarks } from "./form-marks.js";
import { controlsIn, isControl, valueOf } from "./form-values.js";
import { byId, post } from "./server.js";

export const form = byId("form");
/** What the person chose to see: see `Layout`. */
export const view = { asked: /** @type {string[]} */ ([]), mode: 0, as_text: false };
/** Folds that the person opened or closed, by id. @type {Map<string, boolean>} */
const folds = new Map();
let [typed, drawings, isComposing] = [0, 0, false];

form.addEventListener("input", () => typed++);
form.addEventListener("compositionstart", () => (isComposing = true));
form.addEventListener("compositionend", () => (isComposing = false));

/** Resolves to false if a later drawing took its place. */
export async function draw() {
  const mine = ++drawings;
  form.ariaBusy = "true";
  for (;;) {
    const before = typed;
    await settled();
    const html = await (await post("/api/form", { ...current(), ...view })).text();
    if (isComposing) await new Promise((done) => form.addEventListener("compositionend", done, { once: true }));
    if (mine !== drawings) return false;
    if (typed === before) {
      replace(html);
      return true;
    }
  }
}

/** Units and shared values follow other fields. They are renewed in place, so that no click or key is lost. */
export async function renewHints() {
  const mine = drawings;
  await settled();
  const html = await (await post("/api/form", { ...current(), ...view })).text();
  if (mine !== drawings) return;
  for (const fresh of controlsIn(new DOMParser().parseFromString(html, "text/html"))) {
    const old = document.getElementById(fresh.id);
    if (old instanceof HTMLSelectElement && fresh instanceof HTMLSelectElement) old.options[0].text = fresh.options[0].text;
    if (old instanceof HTMLInputElement && fresh instanceof HTMLInputElement && old.parentElement?.matches(".entry:not(.bare)")) {
      old.placeholder = fresh.placeholder;
      old.parentElement.dataset.unit = fresh.parentElement?.dataset.unit;
    }
  }
}

/** @param {string} html */
function replace(html) {
  const active = document.activeElement;
  const [hadFocus, top] = [form.contains(active), form.scrollTop];
  const bare = active instanceof HTMLInputElement && active.parentElement?.matches(".bare") ? active.value : "";
  const selection = active instanceof HTMLInputElement ? [active.selectionStart, active.selectionEnd] : [];
  const scrolled = [...form.querySelectorAll(".scroll")].filter((each) => each.scrollLeft);
  const lefts = new Map(scrolled.map((each) => [each.parentElement?.dataset.pointer, each.scrollLeft]));
  for (const fold of form.querySelectorAll("details")) {
    if (fold.open || fold.dataset.drawn === "true") folds.set(fold.id, fold.open);
  }
  form.innerHTML = html;
  for (const fold of form.querySelectorAll("details")) {
    fold.open = folds.get(fold.id) ?? fold.open;
    fold.dataset.drawn = String(fold.open);
  }
  for (const each of form.querySelectorAll(".scroll")) each.scrollLeft = lefts.get(each.parentElement?.dataset.pointer) ?? 0;
  fillText();
  showMarks();
  form.scrollTop = top;
  if (hadFocus && active) refocus(active, bare, selection);
  form.ariaBusy = "false";
}

function fillText() {
  const area = form.querySelector("#form-text");
  if (!(area instanceof HTMLTextAreaElement)) return;
  area.value = current().text;
  view.as_text = true; // it stays text while its error is being mended
  const above = area.value.split("\n").slice(0, Number(area.dataset.line || 1) - 1);
  const start = above.join("\n").length + Math.sign(above.length);
  area.setSelectionRange(start, start);
}

/** @param {Element} old @param {string} bare a number that is being typed @param {(number | null)[]} selection */
function refocus(old, bare, [start, end]) {
  const same = document.getElementById(old.id) ?? document.getElementById(old.parentElement?.id ?? "")?.querySelector("summary");
  same?.focus({ preventScroll: true });
  if (same instanceof HTMLInputElement && old instanceof HTMLInputElement && same.type === "text") {
    // "10" has come back as "10 mW", but more digits may follow.
    if (bare && same.value === valueOf(old)) {
      same.value = bare;
      same.parentElement?.classList.add("bare");
    }
    same.setSelectionRange(start, end);
  }
}

/** Unfolds and focuses the field at a pointer, or the nearest one above it. @param {string} pointer */
export function focusAt(pointer) {
  const place = placeOf(pointer) ?? form;
  const control = isControl(place) ? place : (controlsIn(place)[0] ?? place.querySelector("textarea, button"));
  for (let fold = control?.closest("details"); fold; fold = fold.parentElement?.closest("details") ?? null) fold.open = true;
  control?.focus({ preventScroll: true });
  control?.scrollIntoView({ block: "nearest", inline: "nearest" });
  return control;
}

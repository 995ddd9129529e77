// What the form's buttons do. Each changes the declaration or the view, and may name the pointer to focus.

import { current, edit, replaceText, settled } from "./declaration.js";
import { draw, focusAt, form, view } from "./form-drawing.js";
import { around, valueAt } from "./form-values.js";
import { byId } from "./server.js";

/** The text before and after the last removal or paste. */
let undo = { before: "", after: "" };
let isActing = false;

/** @param {string} pointer */
export const ask = (pointer) => view.asked.push(pointer) && pointer;

/** @param {(pointer: string) => boolean} isOld */
const forget = (isOld) => (view.asked = view.asked.filter((each) => !isOld(each)));

/** Makes edits that one click takes back. @param {import("./declaration.js").Edit[]} edits @param {string} note */
export async function editWithUndo(edits, note) {
  const before = current().text;
  await edit(edits);
  undo = { before, after: current().text };
  await draw();
  byId("form-note").textContent = note;
  byId("form-undo").hidden = undo.before === undo.after;
}

/** Once something else has changed, going back would lose it. */
export function dropStaleUndo() {
  if (current().text === undo.after || !document.getElementById("form-undo")) return;
  byId("form-undo").hidden = true;
  byId("form-note").textContent = "";
}

/** The pointer of a list's next item. A single value becomes the first of a list. @param {string} at */
async function nextItem(at) {
  const value = valueAt(current().text, at) ?? [];
  if (Array.isArray(value)) return `${at}/${value.length}`;
  await edit([{ op: "set", pointer: at, value: [value] }]);
  return `${at}/1`;
}

/** @type {Record<string, (at: string, button: HTMLElement) => unknown>} */
const ACTIONS = {
  text: () => (view.as_text = true),
  form: () => (view.as_text = false),
  mode: (at) => (view.mode = Number(at)),
  ask,
  shared: (at) => at,
  async add(at) {
    const next = await nextItem(at);
    forget((each) => each === `${next}/text`);
    return ask(next);
  },
  "add-text": async (at) => ask(`${await nextItem(at)}/text`),
  name(at, button) {
    const name = prompt(button.dataset.key)?.trim();
    return name ? ask(`${at}/${name.replaceAll("~", "~0").replaceAll("/", "~1")}`) : null;
  },
  async spread(at, { dataset: { key = "" } }) {
    await edit([{ op: "set", pointer: at, value: { [key]: valueAt(current().text, at) } }]);
    return at;
  },
  details(at, button) {
    forget((each) => each.startsWith(`${at}/`));
    ask(`${at}/${button.ariaExpanded === "true" ? "-" : ""}details`);
  },
  column(at, { dataset: { key }, ariaPressed }) {
    forget((each) => each.startsWith(`${at}/`) && [key, `-${key}`].includes(each.slice(at.length).split("/")[2]));
    ask(`${at}/*/${ariaPressed === "true" ? "-" : ""}${key}`);
  },
  async "add-mode"(at, button) {
    const modes = /** @type {{name?: string, category?: string}[]} */ (valueAt(current().text, "/modes") ?? []);
    const mode = at ? valueAt(current().text, at) : { name: button.dataset.name, category: modes[view.mode]?.category };
    let number = 2;
    while (modes.some((each) => each.name === `${mode.name} ${number}`)) number++;
    view.mode = modes.length;
    const value = { ...mode, name: `${mode.name} ${number}`, aliases: undefined };
    await edit([{ op: "set", pointer: `/modes/${view.mode}`, value }]);
    return `/modes/${view.mode}/name`;
  },
  undo: () => current().text === undo.after && replaceText(undo.before, false),
};

/** @param {string} at */
async function remove(at) {
  const parent = at.slice(0, at.lastIndexOf("/"));
  const isRow = /\/\d+$/.test(at);
  forget((each) => (isRow ? each.startsWith(`${parent}/`) && !each.startsWith(`${parent}/*`) : each.startsWith(`${at}/`)));
  if (parent === "/modes") view.mode = Math.max(0, view.mode - 1);
  await editWithUndo([{ op: "remove", pointer: at }], byId("form-note").dataset.removed ?? "");
  if (!form.contains(document.activeElement)) focusAt(isRow ? parent : at);
}

form.addEventListener("click", async (event) => {
  const button = around(/** @type {Element} */ (event.target), "[data-act]");
  if (!button || isActing) return; // until it is drawn, a button may name another row
  const { act = "", at = "" } = button.dataset;
  isActing = true;
  form.ariaBusy = "true";
  try {
    await settled();
    if (act === "remove") return await remove(at);
    const pointer = await ACTIONS[act](at, button);
    const control = (await draw()) && typeof pointer === "string" ? focusAt(pointer) : null;
    if (act === "shared") control?.scrollIntoView({ block: "center" });
  } finally {
    isActing = false;
    form.ariaBusy = "false";
  }
});

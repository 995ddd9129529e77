// The folder's table: takes in the verdicts as they come, and counts, filters and sorts its rows.

import { byId, Refusal, request } from "./server.js";

const body = /** @type {HTMLTableSectionElement} */ (byId("rows"));
const find = /** @type {HTMLInputElement} */ (byId("find"));
const progress = /** @type {HTMLProgressElement} */ (byId("progress"));
const verdicts = [...byId("verdicts").querySelectorAll("button")];
const headings = [...document.querySelectorAll("thead th")];
const collator = new Intl.Collator(document.documentElement.lang, { numeric: true });
/** By the address of each, in the order found. */
const rows = new Map([...body.rows].map((row) => [row.dataset.key, row]));
/** The person's choices, which outlast a visit to a declaration. @type {{status: string, words: string, column: number, sign: number}} */
const view = JSON.parse(sessionStorage.getItem("listing") ?? "null") ?? { status: "", words: "", column: -1, sign: 1 };

/** Full-width and half-width letters are the same. @param {string} text */
const folded = (text) => text.normalize("NFKC").toLowerCase();

/** Empty cells come last in either direction. @param {HTMLTableRowElement[]} unsorted */
function sorted(unsorted) {
  if (view.column < 0) return unsorted;
  const keyed = unsorted.map((row) => {
    const { dataset, textContent } = row.cells[view.column];
    return { row, key: dataset.value ?? (textContent ?? "").trim(), isNumber: "value" in dataset };
  });
  keyed.sort((a, b) => {
    if (!a.key || !b.key) return Number(!a.key) - Number(!b.key);
    return view.sign * (a.isNumber ? Number(a.key) - Number(b.key) : collator.compare(a.key, b.key));
  });
  return keyed.map(({ row }) => row);
}

function showRows() {
  const words = folded(view.words).split(/\s+/).filter(Boolean);
  const focused = document.activeElement?.closest("tr");
  const shown = sorted([...rows.values()]).filter(
    (row) => (!view.status || row.dataset.status === view.status) && words.every((word) => folded(row.textContent ?? "").includes(word)),
  );
  const before = [...body.rows];
  if (shown.length !== before.length || shown.some((row, index) => row !== before[index])) body.replaceChildren(...shown);
  if (focused?.parentElement === body) focused.querySelector("a")?.focus({ preventScroll: true });
  byId("no-match").hidden = shown.length > 0;
}

function showControls() {
  const all = [...rows.values()];
  const count = (/** @type {string} */ status) => all.filter((row) => !status || row.dataset.status === status).length;
  for (const button of verdicts) {
    const [number, isChosen] = [count(button.value), button.value === view.status];
    /** @type {Element} */ (button.lastElementChild).textContent = String(number);
    button.ariaPressed = String(isChosen);
    button.hidden = !number && !isChosen && ["invalid", "unchecked"].includes(button.value);
  }
  headings.forEach((heading, column) => {
    heading.ariaSort = column !== view.column ? null : view.sign > 0 ? "ascending" : "descending";
  });
  [progress.max, progress.value] = [all.length, all.length - count("unchecked")];
}

/** @param {Partial<typeof view>} [choice] */
function show(choice) {
  sessionStorage.setItem("listing", JSON.stringify(Object.assign(view, choice)));
  showRows();
  showControls();
}

/** A known row keeps its name's cell, so that a click or the focus there is not lost. @param {string} html */
function takeIn(html) {
  const parsed = document.createElement("tbody");
  parsed.innerHTML = html;
  for (const row of [...parsed.rows]) {
    const known = rows.get(row.dataset.key);
    if (!known) rows.set(row.dataset.key, row);
    else if (row.dataset.status !== "unchecked") {
      known.dataset.status = row.dataset.status;
      [...row.cells].forEach((cell, column) => cell.tagName === "TD" && known.cells[column].replaceWith(cell));
    }
  }
}

/** @param {AbortSignal} signal */
async function follow(signal) {
  const response = await request("/api/rows", { signal });
  const reader = /** @type {ReadableStream} */ (response.body).pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (;;) {
    const { done, value } = await reader.read().catch((error) => {
      throw signal.aborted ? error : new Refusal(byId("trouble").dataset.offline ?? "", 0);
    });
    if (done) return;
    const lines = (rest + value).split("\n");
    rest = lines.pop() ?? "";
    lines.forEach((line) => takeIn(JSON.parse(line)));
    if (lines.length) show();
  }
}

find.value = view.words;
find.addEventListener("input", () => show({ words: find.value }));
verdicts.forEach((button) => button.addEventListener("click", () => show({ status: button.value === view.status ? "" : button.value })));
headings.forEach((heading, column) => heading.addEventListener("click", () => show({ column, sign: column === view.column ? -view.sign : 1 })));

const leaving = new AbortController();
addEventListener("pagehide", () => leaving.abort());
addEventListener("pageshow", (event) => event.persisted && location.reload()); // the verdicts may be out of date
show();
follow(leaving.signal).finally(() => (progress.hidden = true));

// Gathers the files that are dropped or chosen, and sends those that the folder does not hold yet.

import { byId, post, request } from "./server.js";

/** @typedef {{name: string, file: File}} Dropped */

const mostBytes = Number(byId("dropping").dataset.mostBytes);

/** @param {Iterable<File>} files @returns {Dropped[]} */
export const chosenFiles = (files) => [...files].map((file) => ({ name: file.webkitRelativePath || file.name, file }));

/** With the files of every folder. @param {DataTransfer} transfer */
export async function droppedFiles(transfer) {
  const pending = [...transfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!pending.length) return chosenFiles(transfer.files);
  /** @type {Dropped[]} */
  const found = [];
  for (const entry of pending) {
    if (entry.isFile) {
      const file = await new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject));
      found.push({ name: entry.fullPath.slice(1), file });
    } else if (!entry.name.startsWith(".")) {
      pending.push(...(await entriesOf(/** @type {FileSystemDirectoryEntry} */ (entry))));
    }
  }
  return found;
}

/** A reader gives a folder's entries a hundred at a time. @param {FileSystemDirectoryEntry} folder */
async function entriesOf(folder) {
  const reader = folder.createReader();
  /** @type {FileSystemEntry[]} */
  const entries = [];
  for (;;) {
    const more = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (!more.length) return entries;
    entries.push(...more);
  }
}

/** The server says where each goes, and which it needs. @param {string} declaration @param {Dropped[]} dropped @returns {Promise<{drop: string, awaited: number[]}>} */
export async function offer(declaration, dropped) {
  const files = [];
  for (const { name, file } of dropped) {
    files.push({ name, size: file.size, sha256: file.size > mostBytes ? "" : await digest(file) });
  }
  return (await post("/api/drops", { file: declaration, files })).json();
}

/** @param {string} drop @param {number} index @param {File} body */
export const send = (drop, index, body) => request(`/api/drops/${drop}/${index}`, { method: "PUT", body });

/** It arrives even if the tab is closing. @param {string} drop @param {boolean} keepsFiles */
export function end(drop, keepsFiles) {
  const body = JSON.stringify({ keeps_files: keepsFiles });
  return request(`/api/drops/${drop}/end`, { method: "POST", headers: { "Content-Type": "application/json" }, body, keepalive: true });
}

/** @param {File} file */
async function digest(file) {
  const bytes = new Uint8Array(await crypto.subtle.digest("SHA-256", await file.arrayBuffer()));
  return [...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}

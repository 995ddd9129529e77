// Requests to the server, and the banner that says why one failed.

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

export class Refusal extends Error {
  /** @param {string} message @param {number} status 0 if the server was not reached */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/** @param {string} path @param {RequestInit} [options] */
export async function request(path, options) {
  const response = await fetch(path, options).catch((error) => {
    throw error.name === "AbortError" ? error : new Refusal(byId("trouble").dataset.offline ?? "", 0);
  });
  if (!response.ok) {
    const { error } = await response.json().catch(() => ({ error: response.statusText }));
    throw new Refusal(error, response.status);
  }
  return response;
}

/** @param {string} path @param {object} body @param {AbortSignal} [signal] */
export function post(path, body, signal) {
  return request(path, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body), signal });
}

/** Shows an error, or with null hides the last one. @param {Error | null} error */
export function showTrouble(error) {
  if (error?.name === "AbortError") return;
  byId("trouble").hidden = !error;
  byId("trouble").textContent = error?.message ?? "";
}

addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  showTrouble(event.reason);
});

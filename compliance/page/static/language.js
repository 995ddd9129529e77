// The button that changes the language. Unsaved edits survive the reload.

const button = /** @type {HTMLButtonElement} */ (document.getElementById("language"));
button.addEventListener("click", () => {
  document.cookie = `lang=${button.value}; path=/; max-age=31536000; samesite=lax`;
  location.reload();
});

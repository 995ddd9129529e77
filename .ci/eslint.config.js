import js from "@eslint/js";
import globals from "globals";

// Users' text stays text: nothing is run from a string.
const rules = { eqeqeq: "error", "no-eval": "error", "no-implied-eval": "error", "no-new-func": "error", "no-var": "error", "prefer-const": "error" };

export default [js.configs.recommended, { languageOptions: { globals: globals.browser }, rules }];

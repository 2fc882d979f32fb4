import js from "@eslint/js";
import globals from "globals";

const markupSinks = ["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
  property,
  message: "Names come from users: build nodes with dom.js instead.",
}));

export default [
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  {
    files: ["{report,gateway}/page/**/*.js"],
    languageOptions: { globals: globals.browser },
    rules: { "no-restricted-properties": ["error", ...markupSinks] },
  },
  {
    // Tests run in Node and hand functions to the browser.
    files: ["{tests/pages,tests/flight,bench}/*.js"],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
  },
];

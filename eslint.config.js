import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/target/"] },
  js.configs.recommended,
  { rules: { curly: "error", eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  { files: ["**/src/main/resources/**"], languageOptions: { globals: globals.browser } },
  // These run in Node, and hand some of their functions to a browser.
  { files: ["interop/**", "benchmarks/**", ".ci/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];

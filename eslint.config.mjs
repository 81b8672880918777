import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/target/"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  {
    files: ["src/tools/trace/**/*.mjs", "tests/command/**/*.mjs"],
    languageOptions: { globals: globals.browser },
  },
  {
    files: ["editors/vscode/*.js"],
    languageOptions: { globals: globals.node, sourceType: "commonjs" },
  },
];

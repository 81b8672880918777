import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

export default [
  { ignores: ["**/target/", "playground/build/", "playground/dist/"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  ...typescript.configs.strict.map((config) => ({ ...config, files: ["**/*.ts"] })),
  {
    files: ["src/tools/trace/**/*.mjs", "tests/command/**/*.mjs", "playground/tests/*.mjs"],
    languageOptions: { globals: globals.browser },
  },
  {
    files: ["playground/{scripts,tests}/**/*.mjs"],
    languageOptions: { globals: globals.node },
  },
  {
    files: ["editors/vscode/*.js"],
    languageOptions: { globals: globals.node, sourceType: "commonjs" },
  },
];

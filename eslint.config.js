import js from "@eslint/js";
import {defineConfig} from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** Each folder of loaders/ may import only from those before it. */
const LAYERS = [
  "read",
  "fit",
  "changes",
  "write",
  "libraries",
  "notebook",
  "manuscript",
  "export",
  "site",
  "preview",
  "cli"
];
/** The same for the production model's engine. */
const STAGES = [
  "observations",
  "year",
  "planning",
  "projection",
  "solver",
  "posterior",
  "advice",
  "outputs",
  "doubts",
  "fit",
  "checks"
];

const SAME_BYTES = "Use power() from statistics/power.ts, which rounds alike on every version of Node.";
const nodeOnly = {group: ["node:*", "**/loaders/**"], message: "This code also runs in a browser."};
const above = (folders) => ({regex: `^(\\.\\./)+(${folders.join("|")})/`, message: "Imports run one way."});
const forbid = (...patterns) => ({"no-restricted-imports": ["error", {patterns}]});

export default defineConfig(
  {ignores: ["dist", ".rorqual", "loaders/compiled", "**/.observablehq", "src/_*attachments*"]},
  js.configs.recommended,
  typescript.configs.recommended,
  {languageOptions: {globals: {...globals.node, ...globals.browser}}, rules: {eqeqeq: ["error", "smart"]}},
  {
    files: ["src/**/*.ts", "loaders/**/*.ts"],
    rules: {"@typescript-eslint/explicit-module-boundary-types": "error"}
  },
  ...LAYERS.slice(0, -1).map((layer, i) => ({
    files: [`loaders/${layer}/**`],
    rules: forbid(above(LAYERS.slice(i + 1)))
  })),
  {files: ["src/what-if/**"], ignores: ["**/*.js.ts"], rules: forbid(nodeOnly)},
  {files: ["src/components/**"], rules: forbid(nodeOnly, above(["what-if"]))},
  {
    files: ["src/engine/**"],
    rules: {
      ...forbid(nodeOnly, above(["components", "what-if"])),
      "no-restricted-globals": ["error", "process", "Buffer", "document", "window"],
      "no-restricted-properties": ["error", {object: "Math", property: "pow", message: SAME_BYTES}],
      // Squares and whole powers of two are exact.
      "no-restricted-syntax": [
        "error",
        {
          selector: "[operator=/^\\*\\*/]:not([right.value=2], [left.value=2][right.type='Literal'])",
          message: SAME_BYTES
        }
      ]
    }
  },
  ...STAGES.slice(0, -1).map((stage, i) => ({
    files: [`src/engine/production/${stage}/**`],
    rules: forbid(nodeOnly, above(["components", "what-if", ...STAGES.slice(i + 1)]))
  }))
);

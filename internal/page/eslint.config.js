import js from "@eslint/js";
import globals from "globals";

export default [{ ignores: ["d3"] }, js.configs.recommended, { languageOptions: { globals: globals.browser } }];

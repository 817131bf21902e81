import js from "@eslint/js";

export default [
  js.configs.recommended,
  // The type checker knows the globals, and the names that the report's scripts share.
  { rules: { "no-undef": "off", eqeqeq: "error" } },
  {
    files: ["**/*.js"],
    languageOptions: { sourceType: "script" },
    rules: {
      "no-unused-vars": ["error", { vars: "local" }],
      "no-restricted-properties": ["error", { property: "innerHTML" }, { property: "insertAdjacentHTML" }],
    },
  },
];

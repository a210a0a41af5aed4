// The rules of .ci/lint-js. The files are plain scripts that share one scope, so they need no build step.
const js = require("@eslint/js");

const markupSinks = ["innerHTML", "outerHTML", "insertAdjacentHTML", "setHTMLUnsafe", "createContextualFragment", "write", "writeln"];

module.exports = [
  js.configs.recommended,
  {
    languageOptions: { ecmaVersion: 2022, sourceType: "script" },
    rules: {
      // tsc sees all the files at once, and finds the names that none of them defines.
      "no-undef": "off",
      "no-restricted-properties": ["error", ...markupSinks.map((property) => ({ property, message: "Users' text stays text." }))],
      "no-eval": "error",
      "no-new-func": "error",
      "no-shadow": "error",
      "no-var": "error",
      "prefer-const": "error",
      curly: "error",
      eqeqeq: "error",
      strict: ["error", "global"],
    },
  },
];

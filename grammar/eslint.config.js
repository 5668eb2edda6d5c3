import js from "@eslint/js";

const treeSitterWords = "alias choice field grammar optional prec repeat repeat1 seq token";
const globals = Object.fromEntries(treeSitterWords.split(" ").map((word) => [word, "readonly"]));

export default [js.configs.recommended, { languageOptions: { globals } }];

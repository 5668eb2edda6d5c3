import type { Scenes } from "../workbench";

const WRONG = `module Wrong where

import Test.Prop

twice :: [Bool] -> Prop
twice xs = reverse (reverse xs) -=- xs

once :: [Bool] -> Prop
once xs = reverse xs -=- xs
`;

export const scenes: Scenes = {
  async "a file runs in a terminal"(w) {
    await w.open("Peano.curry", 31);
    await w.command("Haldi: Run File");
    await w.see(".xterm-rows", "(S (S (S Z)),Z)");
  },

  async "the REPL has the file, and takes a line of it"(w) {
    await w.open("Peano.curry", 9);
    await w.command("Haldi: Send to the REPL");
    await w.see(".xterm-rows", "{x=S (S _a)} False");
    await w.screenshot("repl");
  },

  async "properties are in the Test Explorer, and a counterexample can be debugged"(w) {
    await w.create("Wrong.curry", WRONG, 9);
    await w.see(".testing-run-glyph");
    await w.command("Test: Run Tests in Current File");
    await w.command("Testing: Focus on Test Explorer View");
    await w.see(".result-summary", "1/2");
    await w.see(".test-explorer .monaco-list-row", "test/Properties.curry");
    await w.click(".test-explorer .monaco-list-row:has-text('Wrong') .monaco-tl-twistie");
    await w.see(".test-explorer .monaco-list-row", "once");
    await w.see(".test-error-content-widget", "Fails for once [True,False]");
    await w.screenshot("tests");
    await w.open("Wrong.curry", 9);
    await w.command("Test: Debug Test at Cursor");
    await w.see(".debug-call-stack .monaco-list-row", "once [");
  },
};

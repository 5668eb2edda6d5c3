import type { Scenes, Workbench } from "../workbench";

const GOALLESS = `module Goalless where

coin :: Int
coin = 0 ? 1

double :: Int -> Int
double x = x + x
`;

async function stoppedAt(w: Workbench, call: string): Promise<void> {
  await w.see('.debug-call-stack .monaco-list-row[data-index="0"]', call);
}

async function debugExample(w: Workbench): Promise<void> {
  await w.open("Peano.curry", 13);
  await w.press("F9");
  await w.click(".codelens-decoration a", "Debug");
  await stoppedAt(w, "leq");
}

export const scenes: Scenes = {
  async "F5 stops at a breakpoint, and steps forward and back"(w) {
    await w.open("Peano.curry", 17);
    await w.command("Haldi: Show the Definitional Tree");
    await w.press("F9");
    await w.startDebugging();
    await stoppedAt(w, "add (S _2) y_1");
    await w.see(".view-line", /m\s=\s_2/);
    await w.card("add (S m) n = S (add m n)", ".card.current");
    await w.screenshot("breakpoint");
    await w.press("F11");
    await w.see(".repl .monaco-list-row", "the rule of `three`");
    await stoppedAt(w, "three");
    await w.card("three = S (S (S Z))", ".card.current");
    await w.page.getByRole("button", { name: "Step Back" }).click();
    await stoppedAt(w, "add (S _2) y_1");
  },

  async "a click in the search tree goes to that step"(w) {
    await debugExample(w);
    await w.command("Haldi: Show the Search Tree");
    await w.card("choice in leq x (S Z)");
    await w.press("F5");
    await w.card("{x=Z} True");
    await w.press("F5");
    await w.card("{x=S (S _a)} False");
    await (await w.card("choice in leq _1 Z")).click();
    await stoppedAt(w, "leq _1 Z");
    await w.see(".call-stack-state-message", "choice in `leq _1 Z`");
    await w.card("choice in leq _1 Z", ".card.current");
    await w.card("{x=S (S _a)} False", ".card.dim");
    await w.screenshot("search");
  },

  async "the recursion tree has the calls so far"(w) {
    await w.open("Choice.curry", 15);
    await w.press("F9");
    await w.command("Haldi: Debug a Goal");
    await w.answer("insert 1 [2,3,4]");
    await stoppedAt(w, "insert 1 [2,3,4]");
    await w.command("Haldi: Show the Recursion Tree");
    for (const list of ["[2,3,4]", "[3,4]", "[4]"]) {
      await w.press("F5");
      await w.card(new RegExp(`insert 1 \\${list}.*rule 2`, "s"));
    }
    await w.screenshot("recursion");
  },

  async "F5 asks for a goal if there is no main, and the graph shows sharing"(w) {
    await w.create("Goalless.curry", GOALLESS, 4);
    await w.press("F9");
    await w.startDebugging();
    await w.see(".quick-input-title", "Goalless.curry has no main");
    await w.answer("double coin");
    await stoppedAt(w, "coin");
    await w.command("Haldi: Show the Term Graph");
    await w.card("#1 = coin", ".card.current");
    await w.card("shared");
    await w.screenshot("graph");
  },
};

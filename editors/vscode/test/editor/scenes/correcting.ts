import assert from "node:assert/strict";

import type { Scenes } from "../workbench";

const REVERSE = `module Reverse where

rev :: [Int] -> [Int]
rev []       = []
rev (x : xs) = x : rev xs

rev'spec :: [Int] -> [Int]
rev'spec xs = reverse xs
`;

const TOTAL = `module Total where

total :: [Int] -> Int
total []       = 1
total (x : xs) = x + total xs

main :: Int
main = total [5]
`;

export const scenes: Scenes = {
  async "a correction is previewed as a diff, and applied"(w) {
    await w.create("Reverse.curry", REVERSE, 5, 3);
    await w.see(".squiggly-error");
    await w.quickFix("rev xs ++ [x]");
    await w.see(".monaco-diff-editor .modified .view-line", /rev\sxs\s\+\+\s\[x\]/);
    await w.screenshot("correction");
    assert.equal(await w.page.locator(".tab.dirty").count(), 0);
    await w.page.getByRole("button", { name: "Apply Correction" }).click();
    await w.see(".tab.dirty", "Reverse.curry");
    await w.see(".view-line", /rev\sxs\s\+\+\s\[x\]/);
    await w.page.locator(".squiggly-error").waitFor({ state: "detached" });
  },

  async "an OBJ module is diagnosed too"(w) {
    await w.borrow("obj/streams.obj");
    await w.open("streams.obj", 21, 10);
    await w.quickFix("from");
    await w.see(".monaco-diff-editor .line-insert");
    await w.page.getByRole("button", { name: "Discard" }).click();
    await w.page.locator(".monaco-diff-editor").waitFor({ state: "hidden" });
    await w.see('.monaco-editor.focused[data-uri$="/streams.obj"]');
    assert.equal(await w.page.locator(".tab.dirty").count(), 0);
  },

  async "questions lead to the wrong rule"(w) {
    await w.create("Total.curry", TOTAL, 4);
    await w.command("Haldi: Debug a Goal");
    await w.answer("total [5]");
    await w.see(".debug-top-stack-frame-line");
    await w.command("Haldi: Find the Wrong Rule by Questions");
    await w.see(".quick-input-title", "total [] = 1");
    await w.screenshot("questions");
    await w.entry("Wrong").click();
    await w.see(".notification-toast", "total");
    await w.see(".statusbar-item", "Ln 4, Col 1");
  },
};

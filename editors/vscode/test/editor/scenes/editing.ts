/** These need no trust, and run before it is given. */

import assert from "node:assert/strict";

import type { Scenes } from "../workbench";

const MISSPELT = `module Spices where

data Spice = Cumin | Turmeric | Chilli

isHot :: Spice -> Bool
isHot Chilli = True
isHot Cumin  = False

mild :: [Spice] -> [Spice]
mild spices = filter (not . isHot) spcies
`;

const MARKUP = `module Markup where

tag :: Bool -> String
tag True = "<img src=x>"
`;

export const scenes: Scenes = {
  async "an error is shown, and its fix applied"(w) {
    await w.create("Spices.curry", MISSPELT, 10, 38);
    await w.see(".squiggly-error");
    await w.command("View: Focus Problems");
    await w.see(".markers-panel .marker-message", "spcies");
    await w.open("Spices.curry", 10, 38);
    await w.press("Control+.");
    await w.see(".action-widget .monaco-list-row", "spices");
    await w.screenshot("fix");
    await w.press("Enter");
    await w.see(".view-line", /isHot\)\sspices/);
    await w.page.locator(".squiggly-error").waitFor({ state: "detached" });
  },

  async "the tree follows the cursor, and leads to the source"(w) {
    await w.open("Peano.curry", 17);
    await w.command("Haldi: Show the Definitional Tree");
    await w.card("add (S m) n", ".card.current");
    await w.open("Peano.curry", 13);
    await w.card("leq (S m) (S n)", ".card.current");
    await w.screenshot("tree");
    await (await w.card("leq Z _")).click();
    await w.see(".statusbar-item", "Ln 11, Col 1");
  },

  async "a panel pans and zooms, and works by keyboard"(w) {
    await w.open("Peano.curry", 11);
    await w.command("Haldi: Show the Definitional Tree");
    const root = await w.card("leq x1 x2");
    const box = async () => (await root.boundingBox()) ?? assert.fail("the root is not drawn");
    const fitted = await box();
    await w.page.mouse.move(fitted.x, fitted.y + 300);
    await w.page.mouse.down();
    await w.page.mouse.move(fitted.x + 50, fitted.y + 300, { steps: 2 });
    await w.page.mouse.up();
    assert.equal(Math.round((await box()).x - fitted.x), 50);
    await root.press("+");
    assert.ok((await box()).width > 1.2 * fitted.width);
    await w.press("0", "Home", "ArrowDown", "ArrowRight", "ArrowDown", "Enter");
    await w.see(".statusbar-item", "Ln 12, Col 1");
  },

  async "a panel shows markup as text, and runs no script but its own"(w) {
    await w.create("Markup.curry", MARKUP, 4);
    await w.command("Haldi: Show the Definitional Tree");
    await w.card("<img src=x>");
    await w.card("tag False", ".card.missing");
    assert.equal(await w.panel.locator("img").count(), 0);
    const inject = `const script = document.createElement("script");
      script.textContent = "document.title = 'injected'";
      document.body.append(script);
      document.title`;
    assert.notEqual(await w.panel.locator("body").evaluate(inject), "injected");
  },

  async "an .obj file that holds a 3D model is left alone"(w) {
    await w.create("cube.obj", "# A corner\nv 0.0 0.0 1.0\n");
    await w.see(".statusbar-item", "Plain Text");
  },

  async "nothing runs in Restricted Mode"(w) {
    await w.open("Peano.curry", 31);
    await w.click(".codelens-decoration a", "Run");
    await w.see(".notification-toast", "only in a workspace that you trust");
    assert.equal(await w.page.locator(".xterm").count(), 0);
  },

  async "the walkthrough opens its example"(w) {
    await w.command("Haldi: Get Started");
    await w.click(".getting-started-step .monaco-button", "Open an Example");
    await w.see(".codelens-decoration a", "Evaluate");
    await w.screenshot("walkthrough");
  },
};

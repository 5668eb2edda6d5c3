/**
 * The packaged extension in a real VS Code. `cargo xtask test vscode` sets up and runs this.
 * The scenes share one window, since starting it takes longer than most of them.
 */

import { after, before, test } from "node:test";

import * as correcting from "./scenes/correcting";
import * as debugging from "./scenes/debugging";
import * as editing from "./scenes/editing";
import * as failing from "./scenes/failing";
import * as running from "./scenes/running";
import * as watching from "./scenes/watching";
import { type Scenes, Workbench } from "./workbench";

/** A failure takes long, and so many of them mean that the window is of no more use. */
const MOST_FAILURES = 3;

let workbench: Workbench;
let failures = 0;

before(async () => {
  const { VSIX: vsix, CHROMIUM: chromium, SCREENSHOTS: screenshots } = process.env;
  if (!vsix || !chromium || !screenshots) throw new Error("Set VSIX, CHROMIUM and SCREENSHOTS.");
  workbench = await Workbench.start({ vsix, chromium, screenshots });
});

after(() => workbench.stop());

function play(scenes: Scenes, needsTrust: boolean): void {
  for (const [name, scene] of Object.entries(scenes)) {
    test(name, async () => {
      if (failures >= MOST_FAILURES) throw new Error("Not tried, after the failures before.");
      try {
        if (needsTrust) await workbench.trust();
        await workbench.tidy();
        await scene(workbench);
      } catch (error) {
        failures += 1;
        await workbench.screenshot(`failed-${name.replace(/\W+/g, "-")}`);
        throw error;
      }
    });
  }
}

play(editing.scenes, false);
for (const { scenes } of [debugging, running, watching, correcting, failing]) play(scenes, true);

import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";

import { debugging, lineOf } from "./session.js";

const SORTER = fileURLToPath(
  new URL("../../../../test-workspaces/rcx-sorter/Sorter.curry", import.meta.url),
);

debugging("a robot on the machine shows its brick, also going back", async (session, { write }) => {
  const brick = () => session.messages.findLast(({ event }) => event === "haldi/robot").body;
  const sensors = write("bricks", "100 In_2 60\n200 In_2 0\n5000 In_2 40\n");
  await session.load(SORTER, undefined, { sensors });
  await session.breakAt(SORTER, { line: lineOf(SORTER, "waitBrickSpotted (Light") });
  await session.run();
  const first = {
    time: 100,
    motors: [
      { port: "Out_A", direction: "Off", speed: 255 },
      { port: "Out_B", direction: "Off", speed: 255 },
      { port: "Out_C", direction: "Fwd", speed: 255 },
    ],
    sensors: [{ port: "In_2", kind: "light", value: 60 }],
    state: "Empty",
    mailbox: ["Light 60"],
  };
  assert.deepEqual(brick(), first);
  await session.move("continue");
  assert.equal(brick().time, 5000);
  assert.equal((await session.values("Robot")).mailbox, "[Light 40]");
  await session.move("reverseContinue");
  assert.deepEqual(brick(), first);
});

import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";

import { debugging } from "./session.js";

const workspace = (path) =>
  fileURLToPath(new URL(`../../../../test-workspaces/${path}`, import.meta.url));

/** The top frame at each stop of a motion, until the run ends or the entry is reached. */
async function walk(session, command) {
  const frames = [];
  for (let halt = await session.move(command); halt.reason; halt = await session.move(command)) {
    frames.push((await session.top()).name);
    if (halt.reason === "entry") break;
  }
  return frames;
}

debugging("stepping shows where a circle closes and what is assumed", async (session) => {
  await session.enter(workspace("coinduction/Lists.curry"), "forall isOdd ones");
  const frames = [(await session.top()).name];
  while (!session.output("console").includes("is assumed to be True")) {
    await session.move("stepIn");
    frames.push((await session.top()).name);
  }
  assert.match(session.output("console"), /the circle closes: `and \(map isOdd ones\)` repeats/);
  assert.deepEqual((await walk(session, "stepBack")).slice(0, -1), frames.reverse().slice(1));
  assert.equal((await session.move("continue")).exitCode, 0);
  assert.equal(session.output(), "True\n");
});

debugging("stepping shows a call waiting for its own table", async (session) => {
  await session.enter(workspace("tabling/Routes.curry"), "reach Aachen");
  await walk(session, "stepIn");
  assert.match(session.output("console"), /`reach Aachen` waits for an answer in table 1/);
  assert.match(session.output("console"), /table 1 already has the answer Aachen/);
  assert.equal(session.output(), "Aachen\nBonn\nCologne\n");
});

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { PEANO, SAMPLES, debugging, lineOf } from "./session.js";

/** The top frame after each of these requests. */
async function walk(session, commands, args) {
  const frames = [];
  for (const command of commands) {
    await session.move(command, args);
    frames.push(await session.top());
  }
  return frames;
}

const names = (frames) => frames.map(({ name }) => name);

debugging("stepping in and back skips the library", async (session) => {
  assert.equal((await session.enter(SAMPLES, "both 3")).reason, "entry");
  const frames = await walk(session, ["stepIn", "stepIn", "stepBack", "stepBack"]);
  assert.deepEqual(names(frames), ["double 3", "square 3", "double 3", "both 3"]);
});

debugging("stepping over and out pass what the call demands", async (session) => {
  await session.enter(SAMPLES, "(both 3, both 4, both 5)");
  const frames = await walk(session, ["next", "stepIn", "stepOut"]);
  assert.deepEqual(names(frames), ["both 4", "double 4", "both 5"]);
});

debugging("stepping by line visits the guards", async (session) => {
  await session.enter(SAMPLES, "count 1");
  const frames = await walk(session, ["stepIn", "stepIn", "stepIn"], { granularity: "line" });
  const lines = frames.map(({ line }) => line - lineOf(SAMPLES, "count n"));
  assert.deepEqual(lines, [1, 2, 0]);
});

debugging("library code is stepped into on request, and its text is served", async (session) => {
  await session.enter(SAMPLES, "not True", { stepIntoLibraries: true });
  const { source, line } = await session.top();
  const { content } = await session.ask("source", { sourceReference: source.sourceReference });
  assert.match(content.split("\n")[line - 1], /^not True/);
  const { sources } = await session.ask("loadedSources");
  assert.deepEqual(names(sources), ["Samples.curry", "Prelude.curry"]);
});

debugging("a step-in target picks the alternative to try first", async (session) => {
  await session.enter(SAMPLES, "colour");
  const { targets } = await session.ask("stepInTargets", { frameId: 1 });
  assert.equal(targets.length, 3);
  await session.move("stepIn", { targetId: targets[2].id });
  await session.move("continue");
  assert.equal(session.output(), "Blue\nRed\nGreen\n");
});

debugging("each step back shows the state that the step forward left", async (session) => {
  const state = async () => [await session.frames(), await session.values("Bindings")];
  await session.enter(PEANO, "main");
  const states = [];
  while (states.length < 12) {
    states.push(await state());
    await session.move("stepIn");
  }
  for (const earlier of states.reverse()) {
    await session.move("stepBack");
    assert.deepEqual(await state(), earlier);
  }
});

debugging("reverse continue goes to the breakpoint before, then the start", async (session) => {
  await session.load(SAMPLES, "both 3");
  await session.breakIn("double", "square");
  await session.run();
  const frames = await walk(session, ["continue", "reverseContinue"]);
  assert.deepEqual(names(frames), ["square 3", "double 3"]);
  assert.equal((await session.move("reverseContinue")).reason, "entry");
});

debugging("restart frame goes back to where the call began", async (session) => {
  await session.load(SAMPLES, "keep (sign (square 3))");
  await session.breakIn("square");
  await session.run();
  const frameId = (await session.frames()).find(({ name }) => name.startsWith("sign")).id;
  assert.deepEqual(names(await walk(session, ["restartFrame"], { frameId })), ["sign (square 3)"]);
});

for (const command of ["restart", "restartFrame", "reverseContinue"]) {
  debugging(`${command} performs no effect twice`, async (session, { folder, write }) => {
    const notes = write("notes.txt", "");
    await session.enter(SAMPLES, 'note "notes.txt"', { cwd: folder });
    await session.breakIn("finish");
    await session.move("continue");
    assert.equal(session.output(), "noted\n");
    await session.move(command, { frameId: (await session.frames()).at(-1).id });
    assert.equal((await session.move("continue")).reason, "function breakpoint");
    await session.move("continue");
    assert.deepEqual([readFileSync(notes, "utf8"), session.output()], ["once\n", "noted\ndone\n"]);
  });
}

debugging("restart takes up an edit", async (session, { write }) => {
  await session.enter(write("Edited.curry", "main :: Int\nmain = 1\n"));
  write("Edited.curry", "main :: Int\nmain = 2\n");
  await session.move("restart");
  await session.move("continue");
  assert.equal(session.output(), "2\n");
});

debugging("restart takes up new settings, unless they are wrong", async (session) => {
  await session.enter(SAMPLES, "double 1");
  const settings = (goal) => ({ arguments: { program: SAMPLES, goal, stopOnEntry: true } });
  await session.move("restart", settings("square 2"));
  await assert.rejects(session.send("restart", settings("nowhere")), /`nowhere`/);
  await session.move("restart");
  assert.equal((await session.top()).name, "square 2");
});

debugging("an endless loop can be paused, and ended", async (session) => {
  await session.enter(SAMPLES, "spin 1");
  await session.continueRequest({ threadId: 1 });
  await assert.rejects(session.frames(), /pause it first/);
  assert.equal((await session.move("pause")).reason, "pause");
  assert.equal((await session.top()).name, "spin 1");
  await session.continueRequest({ threadId: 1 });
  await Promise.all([session.expect((it) => it.event === "terminated"), session.send("terminate")]);
});

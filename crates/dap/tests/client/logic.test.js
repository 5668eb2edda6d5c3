// XSG and axiomatic language.

import assert from "node:assert/strict";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

import { debugging, lineOf } from "./session.js";

const example = (path) =>
  fileURLToPath(new URL(`../../../../test-workspaces/${path}`, import.meta.url));
const NUMBERS = example("xsg/numbers.xsg");
const SEQUENCES = example("axiomatic/sequences.axl");

/** Steps back over the moments that stepping in has just shown. */
async function walkBothWays(session, count) {
  const seen = [await session.values("Goal")];
  while (seen.length <= count) {
    await session.move("stepIn");
    seen.push(await session.values("Goal"));
  }
  assert.equal(new Set(seen.map((it) => it.step)).size, seen.length);
  for (const earlier of seen.reverse().slice(1)) {
    await session.move("stepBack");
    assert.deepEqual(await session.values("Goal"), earlier);
  }
}

debugging("XSG stops at a sentence, and shows its variables and calls", async (session) => {
  await session.load(NUMBERS);
  const line = lineOf(NUMBERS, "(right with");
  const [breakpoint] = await session.breakAt(NUMBERS, { line });
  assert.deepEqual([breakpoint.verified, breakpoint.line], [true, line]);
  assert.equal((await session.run()).reason, "breakpoint");

  const two = "(cons I (cons I (cons O)))";
  assert.deepEqual(await session.values("Locals"), { left: "(cons O)", right: two });
  const frames = await session.frames();
  assert.equal(frames[0].line, line);
  assert.deepEqual(
    frames.map((it) => it.name.match(/call (\w+)/)[1]),
    ["Add", "Add", "Sub", "Main", "Main"],
  );
  assert.equal(await session.evaluate("right"), two);
  assert.match(await session.evaluate("(call Sub right right)"), /\(cons O\)$/);
  assert.equal((await session.move("continue")).exitCode, 0);
  assert.equal(session.output(), `${two}\n`);
});

debugging("XSG steps both ways, and its search tree is the process tree", async (session) => {
  await session.enter(example("xsg/lists.xsg"), "(call Perm (cons I (cons O)))", {
    stopAtEnd: true,
  });
  await walkBothWays(session, 4);
  await session.move("continue");
  const { nodes } = await session.ask("haldi/view", { view: "search" });
  const answers = nodes.filter((it) => it.kind === "answer");
  assert.equal(answers.length, 2);
  await session.move("haldi/goto", { moment: answers[0].moment });
  assert.match((await session.values("Goal")).step, /^answer \(cons Cons/);
  await assert.rejects(session.ask("haldi/view", { view: "tree" }), /this is XSG/);
});

debugging("axioms have conditional breakpoints, and a trace", async (session, { folder, start }) => {
  const record = join(folder, "reverse.trace");
  await session.load(SEQUENCES, "(reverse (a b c) %r)", { record });
  const line = lineOf(SEQUENCES, "(reverse (%first");
  await session.breakAt(SEQUENCES, { line, condition: "(same %first b)" });
  assert.equal((await session.run()).reason, "breakpoint");
  const locals = await session.values("Locals");
  assert.deepEqual([locals["%first"], locals.$rest], ["b", "c"]);
  assert.match((await session.values("Bindings"))["%r"], /^\(\$reversed_\d+ b a\)$/);
  assert.equal((await session.move("continue")).exitCode, 0);
  assert.equal(session.output(), "(reverse (a b c) (c b a))\n");

  const replay = await start();
  await replay.enter(undefined, undefined, { trace: record });
  await walkBothWays(replay, 3);
  await replay.breakIn("reverse");
  assert.equal((await replay.move("continue")).reason, "function breakpoint");
});

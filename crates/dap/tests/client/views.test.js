import assert from "node:assert/strict";

import { SAMPLES, debugging } from "./session.js";

debugging("a view opens lazily, and its nodes lead to their steps", async (session) => {
  await session.load(SAMPLES, "count 3");
  await session.breakAt(SAMPLES, { line: 13, condition: "n == 0" });
  await session.run();

  const view = (options) => session.ask("haldi/view", { view: "recursion", ...options });
  const [, outermost] = (await view({ depth: 1 })).nodes;
  assert.deepEqual([outermost.lines[0], outermost.closed], ["count 3", 3]);
  const [, inner] = (await view({ node: outermost.id, depth: 1 })).nodes;
  assert.equal(inner.lines[0], "count 2");
  assert.match((await view({ format: "svg" })).text, /^<svg/);

  const { rules } = await session.ask("haldi/profile");
  assert.equal(rules.find((rule) => rule.function === "count").steps, 4);

  await session.move("haldi/goto", { moment: outermost.moment });
  assert.equal((await session.top()).name, "count 3");
  assert.match(await session.evaluate(":graph", "repl"), /count +the redex/);
  await assert.rejects(view({ view: "sideways" }), /sideways/);
  await assert.rejects(view({ node: 77 }), /no node 77/);
});

debugging("a run can stop at its end, and be walked back from there", async (session) => {
  await session.load(SAMPLES, "count 1", { stopAtEnd: true });
  assert.equal((await session.run()).reason, "pause");
  assert.equal((await session.move("stepBack")).reason, "step");
  assert.equal((await session.move("continue")).reason, "pause");
  assert.equal((await session.move("continue")).exitCode, 0);
});

debugging("stopping at the end can be asked for during the run", async (session) => {
  await session.enter(SAMPLES, "count 1");
  await session.ask("haldi/stopAtEnd", { enabled: true });
  assert.equal((await session.move("continue")).reason, "pause");
});

debugging("questions about results lead to a rule and its moment", async (session) => {
  await session.enter(SAMPLES, "both 3");
  const after = (...answers) => session.ask("haldi/questions", { answers });
  assert.deepEqual((await after()).question, { call: "double 3", result: "6", suspects: 3 });
  assert.equal((await after("right")).question.call, "square 3");

  const { text, rules } = (await after("right", "wrong")).verdict;
  assert.match(text, /`square 3` gave `9`/);
  assert.deepEqual([rules.length, rules[0].path, rules[0].line], [1, SAMPLES, 20]);
  await session.move("haldi/goto", { moment: rules[0].moment });
  assert.equal((await session.top()).name, "square 3");
  await assert.rejects(after("perhaps"), /perhaps/);
});

import assert from "node:assert/strict";

import { PEANO, debugging, lineOf } from "./session.js";

debugging("narrowing binds x step by step, and gives three answers", async (session) => {
  const line = lineOf(PEANO, "leq Z");
  await session.load(PEANO, "leq x (S Z) where x free");
  const [breakpoint] = await session.breakAt(PEANO, { line });
  assert.deepEqual([breakpoint.verified, breakpoint.line], [true, line]);

  let halt = await session.run();
  assert.deepEqual([halt.reason, halt.hitBreakpointIds], ["breakpoint", [breakpoint.id]]);
  const top = await session.top();
  assert.deepEqual([top.name, top.source.path, top.line], ["leq Z (S Z)", PEANO, line]);

  const bindings = [];
  for (; halt.reason; halt = await session.move("stepIn")) {
    const { x } = await session.values("Bindings");
    if (x !== bindings.at(-1)) bindings.push(x);
  }
  // Backtracking takes a binding away before the next is made.
  assert.deepEqual(bindings, ["Z", "x", "S _1", "S Z", "S _1", "S (S _2)"]);
  assert.match(session.output("console"), /rule 1 of `leq`.*binding x = Z/);
  assert.equal(session.output(), "{x=Z} True\n{x=S Z} True\n{x=S (S _a)} False\n");
  assert.equal(halt.exitCode, 0);
});

debugging("the strategy is a launch setting", async (session) => {
  await session.initializeRequest();
  const goal = "leq Z failed ? False";
  await session.launchRequest({ program: PEANO, goal, strategy: "innermost" });
  await session.run();
  assert.equal(session.output(), "False\n");
});

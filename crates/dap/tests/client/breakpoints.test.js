import assert from "node:assert/strict";

import { PEANO, SAMPLES, debugging, lineOf } from "./session.js";

const COUNT = lineOf(SAMPLES, "count n");

/** The value of `n` at each stop of `count 4`. */
async function stopsOfCount(session, breakpoint) {
  await session.load(SAMPLES, "count 4");
  await session.breakAt(SAMPLES, { line: COUNT, ...breakpoint });
  const seen = [];
  for (let halt = await session.run(); halt.reason; halt = await session.move("continue")) {
    seen.push(Number(await session.evaluate("n")));
  }
  return seen;
}

for (const [breakpoint, stops] of [
  [{}, [4, 3, 2, 1, 0]],
  [{ condition: "odd n" }, [3, 1]],
  [{ hitCondition: "== 2" }, [3]],
  [{ hitCondition: "4" }, [1, 0]],
  [{ condition: "even n", hitCondition: "% 2" }, [2]],
]) {
  debugging(`a line breakpoint with ${JSON.stringify(breakpoint)}`, async (session) => {
    assert.deepEqual(await stopsOfCount(session, breakpoint), stops);
  });
}

debugging("a log point prints and does not stop", async (session) => {
  const logPoint = { condition: "n > 2", logMessage: "twice {n} is {double n}" };
  assert.deepEqual(await stopsOfCount(session, logPoint), []);
  assert.equal(session.output("console"), "twice 4 is 8\ntwice 3 is 6\n");
});

debugging("a breakpoint set before the launch moves to the next rule", async (session) => {
  await session.initializeRequest();
  const [early] = await session.breakAt(SAMPLES, { line: COUNT - 1 });
  assert.deepEqual([early.verified, early.line], [true, COUNT]);
  await session.launchRequest({ program: SAMPLES, goal: "count 2" });
  assert.deepEqual((await session.run()).hitBreakpointIds, [early.id]);
  await session.breakAt(SAMPLES);
  assert.equal((await session.move("continue")).exitCode, 0);
});

debugging("a column breakpoint stops in its own branch only", async (session) => {
  const line = lineOf(SAMPLES, "sign n");
  await session.load(SAMPLES, "map sign [1, -2, 3]");
  const places = await session.ask("breakpointLocations", { source: { path: SAMPLES }, line });
  const column = 'sign n = if n < 0 then "'.length;
  assert.ok(places.breakpoints.some((place) => place.column === column));
  await session.breakAt(SAMPLES, { line, column });
  await session.run();
  assert.deepEqual([(await session.top()).column, await session.evaluate("n")], [column, "-2"]);
  assert.equal((await session.move("continue")).exitCode, 0);
});

debugging("a function breakpoint", async (session) => {
  await session.load(SAMPLES, "both 3");
  await session.breakIn("square");
  assert.equal((await session.run()).reason, "function breakpoint");
  assert.equal((await session.top()).name, "square 3");
});

debugging("a data breakpoint stops at each binding of a variable", async (session) => {
  await session.enter(PEANO, "leq x (S Z) where x free");
  const { variablesReference } = await session.scope("Bindings");
  const { dataId } = await session.ask("dataBreakpointInfo", { variablesReference, name: "x" });
  await session.ask("setDataBreakpoints", { breakpoints: [{ dataId }] });
  for (const value of [/^Z$/, /^S _\w+$/]) {
    assert.equal((await session.move("continue")).reason, "data breakpoint");
    assert.match((await session.values("Bindings")).x, value);
  }
  assert.equal((await session.ask("dataBreakpointInfo", { name: "x" })).dataId, null);
});

debugging("a breakpoint that cannot be set says why", async (session) => {
  await session.load(SAMPLES, "count 1");
  const refused = [
    ...(await session.breakAt(SAMPLES, { line: 9999 }, { line: COUNT, hitCondition: "often" })),
    ...(await session.breakAt(PEANO, { line: 1 })),
    ...(await session.breakIn("nowhere")),
  ];
  [/no rule/, /`often` is no hit count/, /no part of the program/, /no function `nowhere`/].forEach(
    (cause, index) => assert.match(refused[index].message, cause),
  );
  assert.ok(refused.every(({ verified }) => !verified));
});

for (const [filter, goal, exceptionId, exitCode] of [
  ["failure", "onlyRed Blue", "failure", 3],
  ["suspension", "ensureNotFree x && True where x free", "suspension", 4],
  ["error", 'double (error "boom")', "run-time error", 6],
  ["choice", "colour", "choice point", 0],
  ["answer", "double 2", "answer", 0],
]) {
  debugging(`the exception filter "${filter}"`, async (session) => {
    await session.load(SAMPLES, goal);
    await session.ask("setExceptionBreakpoints", { filters: [filter] });
    assert.equal((await session.run()).reason, "exception");
    assert.equal((await session.ask("exceptionInfo", { threadId: 1 })).exceptionId, exceptionId);
    await session.ask("setExceptionBreakpoints", { filters: [] });
    assert.equal((await session.move("continue")).exitCode, exitCode);
  });
}

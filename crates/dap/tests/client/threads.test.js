import assert from "node:assert/strict";

import { debugging, lineOf } from "./session.js";

const PROGRAM = `import Control.Concurrent
import Test.LTL

main = do
  a <- newMVar ()
  b <- newMVar ()
  forkIO (nest b a)
  nest a b

nest outer inner = do
  takeMVar outer
  yield
  mark "inside"
  takeMVar inner
`;

debugging("a deadlock stops the run, and each thread has its stack", async (session, { write }) => {
  const program = write("Main.curry", PROGRAM);
  await session.load(program, "main", { seed: 0 });
  const stop = await session.run();
  assert.equal(stop.reason, "exception");
  assert.match(stop.description, /wait-for cycle/);
  assert.equal((await session.ask("exceptionInfo", { threadId: 1 })).exceptionId, "deadlock");

  const { threads } = await session.ask("threads");
  assert.match(threads[1].name, /thread 1: waits to take MVar 0 \(a\).*holds MVar 1 \(b\)/);
  const [top] = await session.frames({ threadId: threads[1].id });
  assert.equal(top.line, lineOf(program, "takeMVar inner"));
  const { scopes } = await session.ask("scopes", { frameId: top.id });
  assert.equal((await session.children(scopes.find((it) => it.name === "Threads"))).length, 2);
  assert.equal((await session.move("continue")).exitCode, 1);
});

debugging("a violation stops the run, and the timeline leads back", async (session, { write }) => {
  await session.load(write("Main.curry", PROGRAM), "main", { ltl: ["quiet: G !inside"] });
  assert.match((await session.run()).description, /violated: quiet/);

  const { events, verdicts } = await session.ask("haldi/timeline");
  const fork = events.find((event) => event.kind === "fork");
  assert.deepEqual([fork.thread, fork.peer, fork.line], [0, 1, 7]);
  assert.deepEqual([verdicts[0].verdict, verdicts[0].moment], ["violated", events.at(-1).moment]);

  await session.move("stepBack");
  assert.deepEqual(await session.values("Formulas"), { "quiet: G !inside": "undecided" });
  await session.move("haldi/goto", { moment: fork.moment });
  assert.equal((await session.top()).line, 7);
});

debugging("a malformed formula fails the launch", async (session, { write }) => {
  const launch = session.load(write("Main.curry", PROGRAM), "main", { ltl: "G (a" });
  await assert.rejects(launch, /column/);
});

import assert from "node:assert/strict";

import { PEANO, SAMPLES, debugging } from "./session.js";

debugging("the scopes show the goal, its bindings and the open choices", async (session) => {
  await session.load(PEANO, "leq x (S Z) where x free");
  await session.breakIn("leq");
  await session.run();
  const { scopes } = await session.ask("scopes", { frameId: 1 });
  const names = scopes.map(({ name }) => name);
  assert.deepEqual(names, ["Locals", "Goal", "Bindings", "Open choices", "Suspended"]);
  assert.equal((await session.values("Goal")).redex, "leq Z (S Z)");
  assert.deepEqual(await session.values("Bindings"), { x: "Z" });
  assert.match((await session.values("Open choices"))[1], /^x = S _/);
  assert.equal((await session.ask("threads")).threads.length, 1);
});

debugging("a suspended computation says what it waits for", async (session) => {
  await session.load(SAMPLES, "ensureNotFree x & x =:= keep True where x free");
  await session.breakIn("keep");
  await session.run();
  assert.match((await session.values("Suspended"))[1], /waits for x/);
});

debugging("looking, forcing and hovering leave a thunk unevaluated", async (session) => {
  await session.enter(SAMPLES, "keep (double 21)");
  const thunk = await session.variable("Locals", "value");
  assert.equal(thunk.value, "double 21");
  assert.equal(thunk.type, "not evaluated yet");
  const lazy = (await session.children(thunk)).find((it) => it.presentationHint?.lazy);
  assert.equal((await session.children(lazy))[0].value, "42");
  assert.equal(await session.evaluate("value", "hover"), "42");
  assert.equal((await session.values("Locals")).value, thunk.value);
});

debugging("the console searches on a copy, with fuel and without effects", async (session) => {
  await session.enter(SAMPLES, "double 4");
  const type = (expression) => session.evaluate(expression, "repl");
  assert.equal(await type("square n"), "16");
  assert.equal(await type("colour"), "Red ? Green ? Blue");
  assert.equal(await type("onlyRed Blue"), "<no value>");
  assert.match(await type("spin 1"), /not done after/);
  await assert.rejects(type("finish"), /IO action/);
  await assert.rejects(type("nowhere"), /`nowhere` is not defined/);
  await assert.rejects(type(":fly"), /no command `:fly`/);
  await session.move("continue");
  assert.equal(session.output(), "8\n");
});

debugging("a long list comes in pages", async (session) => {
  await session.enter(SAMPLES, "keep $!! [1 .. 2500]");
  const list = await session.variable("Locals", "value");
  assert.equal(list.indexedVariables, 2500);
  const page = await session.children(list, { filter: "indexed", start: 2000, count: 2 });
  const elements = page.map(({ name, value }) => `${name} ${value}`);
  assert.deepEqual(elements, ["[2000] 2001", "[2001] 2002"]);
});

debugging("a deep stack comes in pages", async (session) => {
  await session.load(SAMPLES, "count 100");
  const breakpoints = [{ name: "count", hitCondition: "101" }];
  await session.ask("setFunctionBreakpoints", { breakpoints });
  await session.run();
  const all = await session.ask("stackTrace", { threadId: 1 });
  assert.ok(all.totalFrames > 100 && all.totalFrames === all.stackFrames.length);
  const page = await session.frames({ startFrame: 50, levels: 3 });
  assert.deepEqual(page, all.stackFrames.slice(50, 53));
});

debugging("a goal without a value is explained", async (session) => {
  await session.load(SAMPLES, "head (filter (> 5) [1,2,3])");
  assert.equal((await session.run()).exitCode, 3);
  assert.match(session.output("console"), /head \[\]/);
});

debugging("a node of the search tree leads to its step", async (session) => {
  await session.load(PEANO, "leq x (S Z) where x free");
  await session.breakIn("leq");
  await session.run();
  await session.move("continue");
  const { text } = await session.ask("haldi/view", { view: "search", format: "text" });
  assert.equal(await session.evaluate(":search", "repl"), text.trimEnd());
  const moment = Number(text.match(/answer \{x=Z\} True +@(\d+)/)[1]);
  assert.equal((await session.move("haldi/goto", { moment })).description, "answer {x=Z} True");
});

debugging("each view and the profile can be asked for", async (session) => {
  await session.enter(PEANO, "leq (S Z) (S Z)");
  await session.move("stepIn");
  for (const view of ["search", "graph", "tree", "recursion"]) {
    assert.match(JSON.stringify(await session.ask("haldi/view", { view })), /leq/);
    assert.match((await session.ask("haldi/view", { view, format: "svg" })).text, /<svg/);
  }
  assert.match(JSON.stringify(await session.ask("haldi/profile")), /leq/);
});

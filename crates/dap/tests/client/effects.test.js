import assert from "node:assert/strict";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";

import { SAMPLES, debugging } from "./session.js";

debugging("the program's input is typed in the console", async (session) => {
  await session.load(SAMPLES, "greet");
  const question = session.expect(({ body }) => body?.output?.includes("waits for input"));
  const end = session.run();
  await question;
  assert.equal(session.output(), "Name?\n");
  await session.evaluate("Åsa", "repl");
  assert.equal((await end).exitCode, 0);
  assert.equal(session.output(), "Name?\nHello, Åsa\n");
});

debugging("output that looks like a message stays output", async (session) => {
  await session.load(SAMPLES, "greet", { stdin: "Content-Length: 2\n" });
  await session.run();
  assert.equal(session.output(), "Name?\nHello, Content-Length: 2\n");
});

debugging("the program has arguments and a standard error", async (session) => {
  const goal = "System.Environment.getArgs >>= System.IO.hPrint System.IO.stderr";
  await session.load(SAMPLES, goal, { args: ["a b", "c"] });
  await session.run();
  assert.deepEqual([session.output(), session.output("stderr")], ["", '["a b","c"]\n']);
});

debugging("a trace steps both ways, without sources or effects", async (live, tools) => {
  const text = readFileSync(SAMPLES, "utf8");
  const program = tools.write("Samples.curry", text);
  const [trace, notes] = ["run.trace", "notes.txt"].map((name) => join(tools.folder, name));
  const settings = { record: trace, cwd: tools.folder, stdin: "Ada\n" };
  await live.load(program, 'greet >> note "notes.txt"', settings);
  await live.run();
  [program, notes].forEach((path) => rmSync(path));

  const replay = await tools.start();
  await replay.enter(undefined, undefined, { trace, cwd: tools.folder });
  const { source } = await replay.top();
  assert.equal(source.path, undefined);
  const { sourceReference } = source;
  assert.equal((await replay.ask("source", { source, sourceReference })).content, text);
  assert.equal((await replay.move("continue")).reason, "pause");
  assert.equal(replay.output(), live.output());
  await replay.breakIn("note");
  assert.equal((await replay.move("reverseContinue")).reason, "function breakpoint");
  assert.equal(await replay.evaluate("path"), '"notes.txt"');
  assert.ok(!existsSync(notes));
});

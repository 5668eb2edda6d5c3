import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";

import { violations } from "./schema.js";
import { SAMPLES, debugging } from "./session.js";

test("the schema refuses a message that is wrong", () => {
  const stopped = (body) => violations({ seq: 1, type: "event", event: "stopped", body });
  assert.deepEqual(stopped({ reason: "step" }), []);
  assert.match(stopped({ reason: "step", threadId: "1" })[0], /threadId must be integer/);
});

debugging("a launch that fails names the cause, and may be tried again", async (session, tools) => {
  await session.initializeRequest();
  for (const [settings, cause] of [
    [{}, /`program` or `trace`/],
    [{ program: join(tools.folder, "Gone.curry") }, /Gone\.curry/],
    [{ program: tools.write("Bad.curry", "main = nowhere\n") }, /Bad\.curry:1:8: .*`nowhere`/],
    [{ program: SAMPLES }, /has no `main`/],
    [{ program: SAMPLES, goal: "double nowhere" }, /column 8/],
    [{ program: SAMPLES, goal: "1", search: "best" }, /`best`/],
    [{ program: SAMPLES, goal: "1", strategy: "eager" }, /`eager` is no strategy/],
    [{ program: SAMPLES, goal: "1", record: join(tools.folder, "no/t") }, /cannot record/],
    [{ trace: SAMPLES }, /cannot open the trace/],
  ]) {
    await assert.rejects(session.launchRequest(settings), cause);
  }
  await session.launchRequest({ program: SAMPLES, goal: "colour", first: 2 });
  await session.run();
  assert.equal(session.output(), "Red\nGreen\n");
});

debugging("a malformed message gets an error, and the session goes on", async (session) => {
  await session.enter(SAMPLES, "double 2");
  for (const text of ["{ not json", "[]", '{"seq":99,"type":"request"}']) {
    const reply = session.expect(({ type }) => type === "response");
    session.outputStream.write(`Content-Length: ${text.length}\r\n\r\n${text}`);
    const { success, request_seq } = await reply;
    assert.ok(!success && request_seq > 0);
  }
  assert.equal((await session.top()).name, "double 2");
});

debugging("a request that cannot be met gets an error", async (session) => {
  await assert.rejects(session.frames(), /no program has been launched/);
  await session.enter(SAMPLES, "double 2");
  for (const [command, args, cause] of [
    ["fly", {}, /no request `fly`/],
    ["haldi/fly", {}, /fly/],
    ["goto", { threadId: 1, targetId: 1 }, /does not support/],
    ["scopes", { frameId: "top" }, /arguments of `scopes`/],
    ["scopes", { frameId: 77 }, /no frame 77/],
    ["variables", { variablesReference: 77 }, /no variable 77/],
    ["source", { sourceReference: 77 }, /no source 77/],
    ["stepIn", { threadId: 1, targetId: 77 }, /no target 77/],
    ["launch", { program: SAMPLES }, /launched already/],
  ]) {
    await assert.rejects(session.send(command, args), cause);
  }
  assert.equal((await session.disconnectRequest()).success, true);
});

debugging("without debugging, nothing stops", async (session) => {
  await session.load(SAMPLES, "double 2", { noDebug: true, stopOnEntry: true });
  await session.breakIn("double");
  assert.equal((await session.run()).exitCode, 0);
});

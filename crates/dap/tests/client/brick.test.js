import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

import { lineOf } from "./session.js";
import { SORTER, simulating } from "./simulator.js";

const COUNTER = fileURLToPath(new URL("Counter.curry", import.meta.url));
const [STEP, POST] = ["05", "07"];
const NOISE = ["--drop", "2.5", "--damage", "2.5", "--seed", "1"];

/** The arm must not turn while the gripper moves. */
const ONE_AT_A_TIME = "G (motor(Out_A, Off) | motor(Out_B, Off))";

const haldi = (...args) => spawnSync(process.env.HALDI, args, { encoding: "utf8" });

const robotWhere = (session, isWanted) =>
  session.expect(({ event, body }) => event === "haldi/robot" && isWanted(body));

async function scope(session, frame, name) {
  const { scopes } = await session.ask("scopes", { frameId: frame.id });
  const variables = await session.children(scopes.find((it) => it.name === name));
  return Object.fromEntries(variables.map(({ name, value }) => [name, value]));
}

for (const [link, options] of [
  ["a good link", []],
  ["a link that spoils 5% of the frames", NOISE],
]) {
  simulating(`a planted bug violates a formula, over ${link}`, async (session, tools) => {
    const faulty = readFileSync(SORTER, "utf8").replace("atomic [Send (MotorDir Out_B Off)]", "atomic []");
    const [program, record] = [tools.write("Sorter.curry", faulty), join(tools.folder, "run.trace")];
    tools.write("Sorter.sensors", "0 In_2 30\n100 In_2 44");
    await (await tools.simulate(program, ...options)).attach(session, { ltl: ONE_AT_A_TIME, record });
    const line = lineOf(program, "sortBrick _ brickKind");
    const [breakpoint] = await session.breakAt(program, { line: line + 1 });
    assert.deepEqual([breakpoint.verified, breakpoint.line], [true, line]);

    const { reason, threadId } = await session.run();
    const [frame] = await session.frames({ threadId });
    assert.deepEqual([reason, frame.name, frame.line], ["breakpoint", "sortBrick", line]);
    const { threads } = await session.ask("threads");
    assert.deepEqual(threads.map((it) => it.name), ["transportBrick", "sortBrick"]);
    assert.deepEqual(await scope(session, frame, "Robot"), { state: "BlueBrick", mailbox: "[]" });
    assert.deepEqual(await scope(session, frame, "Locals"), { brickKind: "BlueBrick" });
    assert.deepEqual(await scope(session, frame, "Sensors"), { In_2: "44" });
    assert.equal((await scope(session, frame, "Motors")).Out_C, "(Off,255)");
    const watch = { expression: "brickTurnTime brickKind", frameId: frame.id, context: "watch" };
    assert.equal((await session.ask("evaluate", watch)).result, "900");

    assert.equal((await session.move("next", { threadId })).reason, "step");
    assert.equal((await session.frames({ threadId }))[0].name, "moveGripper");
    const violation = await session.move("continue");
    assert.equal(violation.reason, "exception");
    assert.ok(violation.text.startsWith(`violated: ${ONE_AT_A_TIME}`));
    const culprit = `fails at Sorter.curry:${lineOf(program, "putBrick time")} `;
    assert.ok(session.output("console").includes(culprit));
    await session.move("stepBack");
    assert.equal((await session.frames({ threadId }))[0].name, "putBrick");
    await session.disconnectRequest();

    const verdict = haldi("verify", record, "--ltl", ONE_AT_A_TIME);
    assert.deepEqual([verdict.status, verdict.stdout.includes(culprit)], [1, true]);
    assert.match(haldi("trace", "show", record).stdout, / 700 ms {4}state = BlueBrick\n/);
    const later = await tools.start();
    await later.initializeRequest();
    await later.launchRequest({ trace: record });
    assert.equal((await later.run()).reason, "pause");
    await later.breakIn("sortBrick");
    assert.equal((await later.move("reverseContinue")).reason, "breakpoint");
    assert.equal((await scope(later, (await later.frames({ threadId }))[0], "Robot")).state, "BlueBrick");
    assert.equal((await later.move("reverseContinue")).reason, "entry");
    await assert.rejects(later.ask("haldi/post", { message: "Light 1" }), /no brick/);
  });
}

simulating("no command takes effect twice, however often it is sent", async (session, tools) => {
  const simulator = await tools.simulate(COUNTER, "--drop=5", "--damage=5", "--seed=3", "--frames");
  const hasComeTwice = (code) => {
    const frames = simulator.lines.filter((it) => it.match(`^> F1 .. 0D 8D .. ${code} `));
    return new Set(frames).size < frames.length;
  };
  await simulator.attach(session, { stopOnEntry: true });
  assert.equal((await session.run()).reason, "entry");
  await session.move("stepIn");
  await session.evaluate(":post Add 1", "repl");
  for (let sum = 0; !(hasComeTwice(STEP) && hasComeTwice(POST)); sum++) {
    assert.ok(sum < 100, "no reply was lost");
    await session.evaluate(":post Add 1", "repl");
    await session.move("stepIn");
    assert.deepEqual(await session.values("Robot"), { state: `${sum}`, mailbox: "[Add 1,Add 1]" });
  }
});

simulating("a pause stops the motors, and a breakpoint can have a condition", async (session, tools) => {
  const simulator = await tools.simulate(COUNTER, "--tower", "usb");
  await simulator.attach(session, { tower: "usb" });
  const driving = robotWhere(session, ({ motors }) => motors[0].direction === "Fwd");
  await session.configurationDoneRequest();
  await driving;
  assert.equal((await session.move("pause")).reason, "pause");
  await simulator.sees("Out_A Off");
  assert.deepEqual(simulator.commands(), ["Out_A Fwd", "Out_A Off"]);

  await assert.rejects(session.evaluate(":post Take 1", "repl"), /`Add` or `Divide`/);
  for (const message of ["Add 2", "Add 3", "Add 4", "Divide 0"]) {
    await session.ask("haldi/post", { message });
  }
  const line = lineOf(COUNTER, "count (Add n");
  await session.breakAt(COUNTER, { line, condition: "n > 3" }, { line, logMessage: "sum {sum + n}" });
  assert.equal((await session.move("continue")).reason, "breakpoint");
  assert.deepEqual(await session.values("Robot"), { state: "5", mailbox: "[Add 4,Divide 0]" });
  assert.match(session.output("console"), /sum 2\nsum 5\nsum 9\n/);
  assert.equal(simulator.commands()[2], "Out_A Fwd");
  assert.equal((await session.move("continue")).text, "division by zero");
  assert.equal((await session.move("continue")).exitCode, 6);
  await simulator.sees("end: division by zero");
});

simulating("a dead link is reported, and a new attach resumes", async (session, tools) => {
  const simulator = await tools.simulate(COUNTER);
  await simulator.attach(session, { ltl: "G !state(13)" });
  const counted = robotWhere(session, ({ state }) => state === "7");
  await session.configurationDoneRequest();
  simulator.type("In_1 7");
  await counted;
  const ended = session.expect(({ event }) => event === "terminated");
  simulator.type("block");
  await ended;
  assert.match(session.output("important"), /^the link is dead/);
  assert.match(session.output("console"), /inconclusive: G !state\(13\)/);
  await simulator.sees("Out_A Off");

  simulator.type("unblock");
  const next = await tools.start();
  await simulator.attach(next, { stopOnEntry: true });
  await next.run();
  assert.equal((await next.values("Robot")).state, "7");
  await next.ask("haldi/post", { message: "Add 1" });
  await next.move("stepIn");
  assert.deepEqual(await next.values("Locals"), { n: "1", sum: "7" });
  await next.disconnectRequest({ terminateDebuggee: true });
  await simulator.sees("end: the program was stopped");
});

for (const [lossless, verdict, exitCode] of [
  [false, "inconclusive", 5],
  [true, "satisfied", 0],
]) {
  simulating(`a formula is ${verdict} if lossless is ${lossless}`, async (session, tools) => {
    const simulator = await tools.simulate(COUNTER, "--sensors", tools.write("fast", "0 In_1 200"));
    await simulator.attach(session, { lossless, ltl: ["G !state(13)"] });
    assert.equal((await session.run()).exitCode, exitCode);
    assert.ok(session.output("console").includes(`${verdict}: G !state(13)`));
  });
}

simulating("an attach that fails names the cause, and may be tried again", async (session, tools) => {
  const { port } = await tools.simulate(COUNTER);
  const edited = tools.write("Counter.curry", readFileSync(COUNTER, "utf8").replace("100", "99"));
  await session.initializeRequest();
  const [early] = await session.breakIn("go");
  for (const [settings, cause] of [
    [{ port }, /with `program`/],
    [{ program: COUNTER }, /with `port`/],
    [{ program: COUNTER, port: join(tools.folder, "none") }, /there is no port/],
    [{ program: COUNTER, port: edited }, /neither a serial port nor a USB tower/],
    [{ program: COUNTER, port, ltl: "G (" }, /in `ltl`/],
    [{ program: tools.write("Plain.curry", "main = 1"), port }, /no program for the RCX/],
    [{ program: edited, port }, /built from other source/],
  ]) {
    await assert.rejects(session.attachRequest(settings), cause);
  }
  await session.attachRequest({ program: COUNTER, port });
  assert.deepEqual((await session.run()).hitBreakpointIds, [early.id]);
  const other = await tools.start();
  await other.initializeRequest();
  await assert.rejects(other.attachRequest({ program: COUNTER, port }), /another program is using/);
});

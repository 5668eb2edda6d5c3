import assert from "node:assert/strict";
import { homedir } from "node:os";
import { resolve } from "node:path";
import { test } from "node:test";

import { areCompatible, choosePath, probe } from "../../src/server/binary";
import { Restarts } from "../../src/server/restarts";

test("a relative path leads into the workspace only if that is given", () => {
  const places = { configured: "bin/haldi", extension: "nowhere" };
  assert.equal(choosePath({ ...places, workspace: "/w" }), resolve("/w/bin/haldi"));
  assert.equal(choosePath({ ...places, workspace: undefined }), resolve(homedir(), "bin/haldi"));
  assert.equal(choosePath({ ...places, configured: " ", workspace: "/w" }), "haldi");
});

test("versions are compatible as in Cargo", () => {
  assert.ok(areCompatible("0.1.0", "0.1.7") && areCompatible("1.2.0", "1.9.1"));
  assert.ok(!areCompatible("0.1.0", "0.10.0") && !areCompatible("1.0.0", "2.0.0"));
});

test("a program that is missing, or is not Haldi, is named", async () => {
  await assert.rejects(probe("./no-such-haldi"), /there is no program \.\/no-such-haldi/);
  await assert.rejects(probe(process.execPath), /is not Haldi/);
});

test("restarts are bounded, until the server has been up for a while", () => {
  const restarts = new Restarts();
  const allowed = [1, 1, 1, 3_600_000, 1, 1, 1].map((it) => restarts.allowAfter(it));
  assert.deepEqual(allowed, [true, true, true, true, true, true, false]);
});

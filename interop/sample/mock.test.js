import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { test } from "node:test";
import WebSocket from "ws";

test("one command serves a mock script", async (t) => {
  const target = join(import.meta.dirname, "../../ws-cds-test/target");
  const script = join(mkdtempSync(join(tmpdir(), "mock")), "mock.yaml");
  writeFileSync(script, "port: 0\nroutes: {/ws/a: {onConnect: [{send: HELLO}]}}");
  const java = process.env.JAVA_HOME ? join(process.env.JAVA_HOME, "bin/java") : "java";
  const server = spawn(java, ["-jar", join(target, readdirSync(target).find((name) => name.endsWith("-mock.jar"))), script]);
  t.after(() => server.kill());
  const [line] = await once(createInterface({ input: server.stdout }), "line");
  const socket = new WebSocket(/ws:\S+/.exec(line)[0]);
  assert.equal(String(await once(socket, "message").then(([data]) => data)), "HELLO");
  socket.terminate();
});

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { on, once } from "node:events";
import { createInterface } from "node:readline";
import { after, before, test } from "node:test";
import WebSocket from "ws";

const TEXT = "a:b \\n \\ \n\n 漢😀 \"quoted\"";
let cap, capPort;

before(async () => {
  cap = spawn(process.execPath, [`${import.meta.dirname}/serve.js`], { stdio: ["ignore", "pipe", "inherit"] });
  for await (const line of createInterface({ input: cap.stdout })) {
    capPort = /^ready on (\d+)/.exec(line)?.[1];
    if (capPort) {
      break;
    }
  }
  cap.stdout.resume();
});

after(() => cap.kill());

async function exchange(port, path, frames, count) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}/ws/${path}`, { auth: "alice:alice" });
  await once(socket, "open");
  frames.forEach((frame) => socket.send(typeof frame === "string" ? frame : JSON.stringify(frame)));
  const received = [];
  for await (const [frame] of on(socket, "message", { signal: AbortSignal.timeout(30_000) })) {
    if (received.push(String(frame)) === count) {
      break;
    }
  }
  socket.terminate();
  return received;
}

async function compare(path, frames, count, normalize = (frame) => frame) {
  const [theirs, ours] = await Promise.all([capPort, process.env.PORT].map((port) => exchange(port, path, frames, count)));
  assert.deepEqual(ours.map(normalize), theirs.map(normalize));
}

test("JSON frames are equal to the byte", () =>
  compare("json", [
    { event: "wsContext", data: { context: "a" } },
    { event: "send", data: { room: "b", text: "unheard", count: 0 } },
    { event: "send", data: { room: "a", text: TEXT, count: 1 } },
  ], 2));

test("PCP frames are equal to the byte", () =>
  compare("pcp", [`pcp-action:SEND\npcp-body-type:text\ntitle:9\\:05 \\\\ \\n 😀\ncount:2\nflag:true\n\n${TEXT}`], 4));

test("CloudEvents are equal but for their generated id and time", () =>
  compare("cloud", [
    { specversion: "1.0", id: "1", source: "/test", type: "com.example.send", subject: "topic", data: { text: TEXT } },
  ], 4, (frame) => ({ ...JSON.parse(frame), id: null, time: null })));

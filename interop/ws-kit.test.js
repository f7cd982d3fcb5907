import assert from "node:assert/strict";
import { on, once } from "node:events";
import { after, before, test } from "node:test";
import { message, z } from "@ws-kit/zod";
import WebSocket from "ws";

const problem = {
  code: z.string(),
  message: z.string(),
  retryable: z.boolean(),
  retryAfterMs: z.number().optional(),
  details: z.record(z.string(), z.any()).optional(),
};
let socket, frames;

before(async () => {
  socket = new WebSocket(`ws://127.0.0.1:${process.env.PORT}/ws/calculator`);
  frames = on(socket, "message");
  await once(socket, "open");
});

after(() => socket.terminate());

const send = (type, meta, payload) => socket.send(JSON.stringify({ type, meta, payload }));
const next = async () => JSON.parse((await frames.next()).value[0]);

test("a call gets progress, an event and its typed reply", async () => {
  send("SUM", { correlationId: "c1", clientId: "forged", receivedAt: 0 }, { a: 2, b: 3 });
  const { meta, ...progress } = await next();
  assert.deepEqual([meta.correlationId, progress], ["c1", { type: "$ws:rpc-progress", payload: { p: 1 }, data: { p: 1 } }]);
  assert.deepEqual(message("SUMMED", { meta: z.array(z.string()) }).parse(await next()).payload.meta, ["correlationId"]);
  const reply = message("SUM_OK", { n: z.number() }).parse(await next());
  assert.deepEqual([reply.meta.correlationId, reply.payload], ["c1", { n: 5 }]);
});

test("a reply without a payload leaves the key out", async () => {
  send("CLEAR", { correlationId: "c2" });
  const reply = await next();
  assert.equal(message("CLEARED").parse(reply).meta.correlationId, "c2");
  assert.equal(message("CLEARED").safeParse({ ...reply, payload: null }).success, false);
});

test("errors carry their code and retry hints", async () => {
  send("SUM", { correlationId: "c3" }, { a: 1.5 });
  assert.equal(message("RPC_ERROR", problem).parse(await next()).payload.code, "INVALID_ARGUMENT");
  send("UNKNOWN", {});
  assert.equal(message("ERROR", problem).parse(await next()).payload.code, "UNIMPLEMENTED");
  send("WAIT", { correlationId: "c4", timeoutMs: 50 });
  const { code, retryable, retryAfterMs } = message("RPC_ERROR", problem).parse(await next()).payload;
  assert.deepEqual([code, retryable, retryAfterMs], ["DEADLINE_EXCEEDED", true, 50]);
});

test("an abort cancels, and a heartbeat is acknowledged", async () => {
  send("WAIT", { correlationId: "c5" });
  send("$ws:abort", { correlationId: "c5" });
  assert.equal(message("RPC_ERROR", problem).parse(await next()).payload.code, "CANCELLED");
  send("__heartbeat");
  const { type, meta } = await next();
  assert.deepEqual([type, typeof meta.ts], ["__heartbeat_ack", "number"]);
});

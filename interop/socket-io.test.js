import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { afterEach, test } from "node:test";
import { createAdapter } from "@socket.io/redis-adapter";
import { Emitter } from "@socket.io/redis-emitter";
import { createClient } from "redis";
import { Server } from "socket.io";
import { io } from "socket.io-client";

const { PORT, OTHER_PORT, REDIS_PORT } = process.env;
const cleanups = [];

afterEach(() => Promise.all(cleanups.splice(0).map((cleanup) => cleanup())));

function open({ port = PORT, user = "alice", query = "", ...options } = {}) {
  const extraHeaders = { Authorization: `Basic ${btoa(`${user}:${user}`)}` };
  const socket = io(`http://127.0.0.1:${port}/ws/hub${query}`, { forceNew: true, reconnection: false, extraHeaders, ...options });
  cleanups.push(() => socket.close());
  return socket;
}

const next = (socket, event) => new Promise((resolve) => socket.once(event, resolve));

async function inRoom(context, options) {
  const socket = open(options);
  await socket.emitWithAck("wsContext", { context });
  return socket;
}

/** Resolves with the events that come before the one named "end". */
function collect(socket) {
  const events = [];
  return new Promise((resolve) => socket.onAny((event, data) => (event === "end" ? resolve(events) : events.push([event, data]))));
}

async function redis() {
  const client = await createClient({ url: `redis://127.0.0.1:${REDIS_PORT}` }).connect();
  // Unlike disconnect(), this waits for the answers to what the emitter and the adapter have published.
  cleanups.push(() => client.quit());
  return client;
}

for (const transports of [["polling"], ["websocket"], ["polling", "websocket"]]) {
  test(`bytes travel under forceBase64 over ${transports.join(" and then ")}`, async () => {
    const socket = open({ transports, forceBase64: true });
    await next(socket, "connect");
    if (socket.io.engine.transport.name !== transports.at(-1)) {
      await next(socket.io.engine, "upgrade");
    }
    const data = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));

    assert.deepEqual(await socket.emitWithAck("bytes", { data, copies: 1 }), { copies: [data] });
  });

  test(`numbered text arrives once and in order over ${transports.join(" and then ")}`, async () => {
    const socket = open({ transports, upgrade: false });
    // A room of their own, since their copies for the other nodes may still be on the way in a later test.
    await socket.emitWithAck("wsContext", { context: "numbers" });
    const heard = [];
    const carriers = new Set();
    socket.on("said", ({ text }) => heard.push(text) && carriers.add(socket.io.engine.transport.name));
    const sent = [];
    const say = () => socket.emitWithAck("say", { room: "numbers", n: 0, text: sent[sent.push(`${sent.length} 漢字😀\u001e`) - 1] });
    while (sent.length < 600 || carriers.size < transports.length) {
      const burst = Array.from({ length: 20 }, say);
      if (sent.length === 100 && transports.length > 1) {
        // The client would upgrade before any traffic if left to itself.
        socket.io.engine._probe("websocket");
      }
      await Promise.all(burst);
    }
    assert.deepEqual(heard, sent);
    assert.deepEqual([...carriers], transports);
  });
}

test("the identifier, headers, acknowledgements and errors are as in CAP", async () => {
  const socket = open({ query: "?id=1" });
  assert.equal(await socket.emitWithAck("who", {}, { trace: "x" }), "alice 1 {trace=x}");
  const { error } = await socket.emitWithAck("sum", { a: "x" });
  assert.deepEqual([error.code, error.message], ["INVALID_ARGUMENT", "'a' must be a whole number"]);
  const { copies } = await socket.emitWithAck("bytes", { data: Buffer.from([1, 2]), copies: 11 });
  assert.deepEqual(copies, [...Array(10).fill(Buffer.from([1, 2])), "AQI="]);
  socket.emit("kick");
  assert.equal(await next(socket, "disconnect"), "io server disconnect");
});

test("a refusal is a connect error", async () => {
  const { message, data } = await next(open({ query: "?id=banned" }), "connect_error");
  assert.deepEqual([message, data], ["Banned", { code: 4403 }]);
  assert.equal((await next(open({ user: "dave" }), "connect_error")).data.code, 403);
});

test("the Redis emitter reaches the rooms of one tenant on every node, once", async () => {
  const sockets = await Promise.all([inRoom("a"), inRoom("b", { port: OTHER_PORT }), inRoom("a", { user: "bob" })]);
  const [inA, inB] = sockets.map(collect);
  const foreign = next(sockets[2], "said");
  sockets[2].on("news", () => assert.fail("An event crossed a tenant"));
  const client = await redis();
  const hub = new Emitter(client).of("/ws/hub");
  await client.publish("socket.io#/ws/hub#", "damaged");
  hub.to("a").emit("news", { at: new Date(0), bytes: Buffer.from([1]), n: 1.5 });
  hub.except("a").emit("news", "others");
  hub.to("a").emit("restricted", {});
  hub.emit("end");
  assert.deepEqual(await inA, [["news", { at: "1970-01-01T00:00:00.000Z", bytes: Buffer.from([1]), n: 1.5 }]]);
  assert.deepEqual(await inB, [["news", "others"]]);
  sockets[2].emit("say", { room: "a", n: 0 });
  await foreign;
});

test("a Node server on the Redis adapter exchanges events with ours", async () => {
  const http = createServer().listen(0, "127.0.0.1");
  await once(http, "listening");
  const [publisher, subscriber] = [await redis(), await redis()];
  const server = new Server(http, { adapter: createAdapter(publisher, subscriber) });
  cleanups.unshift(() => http.close() && server.engine.close());
  server.of("/ws/hub").on("connection", (socket) => socket.on("wsContext", ({ context }, done) => done(socket.join(context))));
  const [theirs, ours, foreign] = await Promise.all([inRoom("a", { port: http.address().port }), inRoom("a", { port: OTHER_PORT }), open({ user: "bob" })]);
  const heard = [theirs, ours].map(collect);
  await foreign.emitWithAck("say", { room: "a", text: "other tenant", n: 0 });
  const arrived = next(theirs, "said");
  await open().emitWithAck("say", { room: "b", text: "other room", n: 0 });
  await ours.emitWithAck("say", { room: "a", text: "from Java", n: 1 });
  await arrived;
  server.of("/ws/hub").to("a").emit("end");
  const expected = [["said", { room: "a", text: "from Java", n: 1 }]];
  assert.deepEqual(await Promise.all(heard), [expected, expected]);
});

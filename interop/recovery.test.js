import assert from "node:assert/strict";
import { test } from "node:test";
import { io } from "socket.io-client";
import { startRelay } from "./support/relay.js";

const next = (socket, event) => new Promise((resolve) => socket.once(event, resolve));
const open = (url, user, options) =>
  io(`${url}/ws/hub`, { forceNew: true, reconnection: false, transports: ["websocket"], extraHeaders: { Authorization: `Basic ${btoa(`${user}:${user}`)}` }, ...options });

test("after a cut the client has recovered, with its room and what it missed, and its pid is no use to others", async (t) => {
  const direct = `http://127.0.0.1:${process.env.PORT}`;
  const relay = await startRelay(process.env.PORT);
  const [socket, sender] = [open(relay.url, "alice"), open(direct, "carol")];
  t.after(() => [socket.close(), sender.close(), relay.stop()]);
  const heard = [];
  socket.on("said", ({ n }) => heard.push(n));
  await socket.emitWithAck("wsContext", { context: "a" });
  assert.equal(socket.recovered, false);

  // The first time round, the client has no offset yet.
  for (const n of [1, 2]) {
    relay.cut();
    await next(socket, "disconnect");
    await sender.emitWithAck("say", { room: "a", n });
    // The server must have noticed the cut.
    while ((await sender.emitWithAck("closes")) < n) {
      await new Promise(setImmediate);
    }
    // Its note goes to Redis behind the first of these events at the latest.
    await sender.emitWithAck("wsContext", { context: "b" });
    for (const trip of [1, 2]) {
      await Promise.all([next(sender, "said"), sender.emitWithAck("say", { room: "b", n: trip })]);
    }
    socket.connect();
    await next(socket, "wsResumed");
    assert.equal(socket.recovered, true);
  }
  assert.deepEqual(heard, [1, 2]);

  const thief = open(direct, "carol", { auth: { pid: socket._pid, offset: socket._lastOffset } });
  t.after(() => thief.close());
  assert.deepEqual(await next(thief, "wsResumed"), { recovered: false });
});

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { launchBrowser } from "./support/browser.js";

const site = `https://127.0.0.1:${process.env.PORT}`;
let browser;
let page;

before(async () => {
  browser = await launchBrowser();
  page = await browser.newPage({ ignoreHTTPSErrors: true });
  // Chromium uses HTTP/2 for a socket only if it has such a connection to the site already.
  await page.goto(`${site}/login`);
  await page.fill("#username", "carol");
  await page.fill("#password", "carol");
  await page.click("button");
  await page.goto(`${site}/ws/asyncapi.json`);
});

after(() => browser.close());

/** Opens a socket in the page, sends the next of the frames after each one that arrives, and resolves with what arrived. */
function talk(path, first, ...frames) {
  return page.evaluate(
    ([path, first, frames]) =>
      new Promise((resolve) => {
        const socket = new WebSocket(path);
        const heard = [];
        socket.onopen = () => first && socket.send(first);
        socket.onmessage = ({ data }) => heard.push(data) && (frames.length ? socket.send(frames.shift()) : socket.close(1000));
        socket.onclose = ({ code }) => resolve({ heard, code });
      }),
    [path, first, frames],
  );
}

test("a service is reached over HTTP/2 with the page's login", async () => {
  const { heard, code } = await talk("/ws/probe", '{"event":"protocol","id":1}');

  assert.equal(JSON.parse(heard[0]).data, "HTTP/2.0 carol");
  assert.equal(code, 1000);
});

test("so is a Socket.IO namespace", async () => {
  const { heard } = await talk("/socket.io/?EIO=4&transport=websocket", null, "40/ws/probe,", '42/ws/probe,1["protocol"]');

  assert.equal(heard[2], '43/ws/probe,1["HTTP/2.0 carol"]');
});

test("a large message passes the stream's flow control in both directions", async () => {
  const data = "A".repeat(800_000);
  const { heard } = await talk("/ws/hub", JSON.stringify({ event: "bytes", id: 1, data: { data, copies: 3 } }));

  assert.deepEqual(JSON.parse(heard[0]).data.copies, [data, data, data]);
});

test("a logout closes the socket, and the next one is refused", async () => {
  const closed = await page.evaluate(
    () =>
      new Promise((resolve) => {
        const socket = new WebSocket("/ws/probe");
        socket.onclose = ({ code }) => resolve(code);
        socket.onopen = async () => {
          const [, _csrf] = /name="_csrf"[^>]*value="([^"]+)"/.exec(await (await fetch("/logout", { headers: { Accept: "text/html" } })).text());
          await fetch("/logout", { method: "POST", body: new URLSearchParams({ _csrf }), redirect: "manual" });
        };
      }),
  );

  assert.equal(closed, 1008);
  assert.deepEqual(await talk("/ws/probe", "{}"), { heard: [], code: 1006 });
});

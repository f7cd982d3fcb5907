import assert from "node:assert/strict";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { launchBrowser } from "../support/browser.js";
import { openChat, startSample } from "../support/sample.js";

const UI5 = join(import.meta.dirname, "../../node_modules/@openui5/sap.ui.core/src");
let sample, browser;

before(async () => {
  sample = await startSample();
  browser = await launchBrowser();
});

after(async () => {
  await browser?.close();
  await sample?.stop();
});

test("UI5's SapPcpWebSocket and the chat page talk in both directions", async () => {
  const room = "9:05 \\n \\ 😀";
  const text = "a:b\n\nc\\d 😀";
  const chat = await openChat(browser, sample.url, "alice");
  await chat.getByLabel("Join a room").fill(room);
  await chat.keyboard.press("Enter");
  await chat.getByRole("heading", { name: `# ${room}` }).waitFor();

  const page = await openChat(browser, sample.url, "carol");
  await page.route("**/resources/**", (route) => route.fulfill({ path: join(UI5, route.request().url().split("/resources/")[1]) }));
  await page.addScriptTag({ url: "resources/ui5loader.js" });
  await page.evaluate(async ({ room, text }) => {
    window.sap.ui.loader.config({ async: true, baseUrl: "resources/" });
    const Pcp = await new Promise((resolve, reject) => window.sap.ui.require(["sap/ui/core/ws/SapPcpWebSocket"], resolve, reject));
    const socket = new Pcp("/ws/chat", Pcp.SUPPORTED_PROTOCOLS.v10);
    window.received = [];
    socket.attachMessage((event) => window.received.push({ fields: event.getParameter("pcpFields"), body: event.getParameter("data") }));
    await new Promise((resolve, reject) => socket.attachOpen(resolve).attachError(reject));
    for (const context of [room, "two\nlines"]) {
      socket.send("", { action: "wsContext", context });
      socket.send(text, { room: context });
    }
  }, { room, text });

  await page.waitForFunction(() => window.received.length === 2);
  assert.equal(await chat.locator("#messages p").textContent(), text);
  await chat.getByLabel("Message").fill("back: \\ 😀");
  await chat.keyboard.press("Enter");
  await page.waitForFunction(() => window.received.length === 3);
  const fields = { "pcp-action": "MESSAGE", "pcp-event": "received", "pcp-body-type": "text", room, user: "carol" };
  assert.deepEqual(await page.evaluate(() => window.received), [
    { fields, body: text },
    { fields: { ...fields, room: "two\nlines" }, body: text },
    { fields: { ...fields, user: "alice" }, body: "back: \\ 😀" },
  ]);
});

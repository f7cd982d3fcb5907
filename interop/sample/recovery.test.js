import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { launchBrowser } from "../support/browser.js";
import { startRelay } from "../support/relay.js";
import { openChat, startSample } from "../support/sample.js";

let sample, browser, relay;

before(async () => {
  [sample, browser] = await Promise.all([startSample("-Dspring.aot.enabled=true", "--ws-cds.recovery.enabled=true"), launchBrowser()]);
  relay = await startRelay(sample.port);
});
after(() => Promise.all([browser?.close(), relay?.stop(), sample?.stop()]));

test("in AOT mode, the page shows who is in the room, and gets what it missed while it was cut off", async () => {
  assert.match(sample.log.join("\n"), /AOT-processed/);
  const alice = await openChat(browser, sample.url, "alice");
  let blocked = false;
  const carol = await openChat(browser, relay.url, "carol", (page) =>
    page.routeWebSocket(/ws\/chat/, (socket) => (blocked ? socket.close() : socket.connectToServer())));
  const present = (names) => alice.locator("#present", { hasText: new RegExp(`^${names}$`) }).waitFor();
  await present("alice, carol");
  blocked = true;
  relay.cut();
  await present("alice");
  await alice.getByLabel("Message").fill("While you were away");
  await alice.keyboard.press("Enter");
  await alice.getByText("While you were away").waitFor();
  blocked = false;
  await carol.getByText("While you were away").waitFor();
  await present("alice, carol");
});

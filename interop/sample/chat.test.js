import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { launchBrowser } from "../support/browser.js";
import { startRelay } from "../support/relay.js";
import { openChat, startSample } from "../support/sample.js";

let sample, relay, browser, alice, carol, bob;

before(async () => {
  sample = await startSample();
  relay = await startRelay(sample.port);
  browser = await launchBrowser();
  alice = await openChat(browser, sample.url, "alice");
  carol = await openChat(browser, relay.url, "carol");
  bob = await openChat(browser, sample.url, "bob");
});

after(async () => {
  await browser?.close();
  relay?.stop();
  await sample?.stop();
});

const open = (page, title) => page.getByRole("button", { name: title }).click();
const sees = (page, text) => page.locator("#messages").getByText(text, { exact: true }).waitFor();
const texts = (page) => page.locator("#messages p").allTextContents();

async function say(page, text) {
  await page.getByLabel("Message").fill(text);
  await page.getByRole("button", { name: "Send" }).click();
  await sees(page, text);
}

test("two users chat, markup stays text, and the other tenant hears nothing", async () => {
  const markup = "<img src=x onerror=\"document.title='hit'\"><b>bold</b> 漢😀";
  await say(alice, "Hello");
  await say(carol, markup);
  await sees(alice, markup);
  assert.deepEqual(await texts(alice), ["Hello", markup]);
  assert.equal(await alice.locator("#messages p *").count(), 0);
  await say(bob, "Anyone?");
  assert.deepEqual(await texts(bob), ["Anyone?"]);
});

test("a room's messages reach only those who joined it", async () => {
  await alice.getByLabel("Join a room").fill("<i>plans</i>");
  await alice.keyboard.press("Enter");
  await alice.getByRole("heading", { name: "# <i>plans</i>" }).waitFor();
  await say(alice, "Only me here");
  await say(carol, "Marker");
  assert.deepEqual(await carol.locator("#rooms button").allTextContents(), ["# general", "# random"]);
});

test("a direct message reaches its addressee, and a notice only admins", async () => {
  await open(alice, "! notices");
  await say(alice, "Maintenance at noon");
  await open(alice, "@ carol");
  await say(alice, "Psst");
  await open(carol, "@ alice");
  await sees(carol, "Psst");
  assert.equal(await carol.locator("#admin button").count(), 0);
});

test("a REST call emits into the room", async () => {
  const response = await fetch(`${sample.url}/api/rooms/random`, {
    method: "POST",
    headers: { Authorization: `Basic ${btoa("alice:alice")}`, "Content-Type": "application/json" },
    body: JSON.stringify({ text: "From HTTP" }),
  });
  assert.equal(response.status, 202);
  await open(carol, "# random");
  await sees(carol, "From HTTP");
});

test("after a cut the page reconnects and is in its rooms again", async () => {
  const reconnected = carol.waitForEvent("websocket");
  relay.cut();
  await reconnected;
  await carol.locator("#status.online").waitFor();
  await open(alice, "# random");
  await say(alice, "Welcome back");
  await sees(carol, "Welcome back");
});

for (const transport of ["polling", "websocket"]) {
  test(`the page switches to Socket.IO over ${transport}, and chats with a plain client`, async () => {
    const polled = transport === "polling" && carol.waitForRequest(/transport=polling.*&sid=/);
    const reloaded = carol.waitForEvent("load");
    await carol.getByLabel("Transport").selectOption(transport);
    await Promise.all([polled, reloaded]);
    await carol.locator("#status.online").waitFor();
    await open(alice, "# general");
    await say(carol, `Over ${transport} 漢😀`);
    await say(alice, `Heard over ${transport}`);
    await sees(carol, `Heard over ${transport}`);
  });
}

test("a refused message is shown with its reason and is not lost", async () => {
  await bob.getByLabel("Message").fill("  ");
  await bob.keyboard.press("Enter");
  await bob.getByText("'text' must not be blank").waitFor();
  assert.equal(await bob.getByLabel("Message").inputValue(), "  ");
});

test("two windows keep one todo list in step, and another tenant has its own", async () => {
  const [first, second, foreign] = await Promise.all([alice, carol, bob].map(async (chat) => {
    const page = await chat.context().newPage();
    await page.goto(`${sample.url}/todo.html`);
    await page.locator("#status.online").waitFor();
    return page;
  }));
  await first.getByLabel("New todo").fill("<b>Milk</b>");
  await first.keyboard.press("Enter");
  await second.getByLabel("<b>Milk</b>").check();
  await first.locator("#todos :checked").waitFor();
  await foreign.reload();
  await foreign.locator("#status.online").waitFor();
  assert.equal(await foreign.locator("#todos li").count(), 0);
  await first.getByRole("button", { name: "Delete" }).click();
  await second.locator("#todos li").waitFor({ state: "detached" });
});

test("logging out leads back to the login page", async () => {
  await open(bob, "Log out");
  await bob.getByLabel("Password").waitFor();
  assert.match(bob.url(), /\/login/);
});

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { assertAccepted } from "../support/asyncapi.js";
import { launchBrowser } from "../support/browser.js";
import { openChat, startSample } from "../support/sample.js";

let sample, browser;

before(async () => ([sample, browser] = await Promise.all([startSample("--ws-cds.console.enabled=true"), launchBrowser()])));
after(() => Promise.all([browser?.close(), sample?.stop()]));

test("AsyncAPI's parser accepts the sample's document", () => assertAccepted(sample.url, ["/ws/chat", "/ws/todo"]));

test("an update needs only the key, whatever the columns demand", async () => {
  const response = await fetch(`${sample.url}/ws/asyncapi.json`, { headers: { Authorization: `Basic ${btoa("alice:alice")}` } });
  assert.deepEqual((await response.json()).components.schemas["ws_todo.Todo_update"].required, ["id"]);
});

test("the console lists the events, connects, sends and shows frames as text", async () => {
  const page = await openChat(browser, sample.url, "alice");
  await page.goto(`${sample.url}/ws/console.html`);
  await page.getByLabel("Service").selectOption("/ws/todo");
  await page.getByRole("button", { name: "Connect" }).click();
  await page.getByRole("button", { name: "Todo:create", exact: true }).click();
  const frame = JSON.parse(await page.locator("#frame").inputValue());
  assert.deepEqual(frame.data, { done: false, title: "" });
  await page.locator("#frame").fill(JSON.stringify({ ...frame, data: { title: "<b>Milk</b>" } }));
  await page.getByRole("button", { name: "Send" }).click();
  await page.locator("#frames li", { hasText: /wsResult.*<b>Milk<\/b>/ }).waitFor();
});

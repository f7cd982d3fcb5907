import assert from "node:assert/strict";
import { DiagnosticSeverity, Parser } from "@asyncapi/parser";

/** Checks that the document which alice gets has no errors, and these channels. */
export async function assertAccepted(url, addresses) {
  const response = await fetch(`${url}/ws/asyncapi.json`, { headers: { Authorization: `Basic ${btoa("alice:alice")}` } });
  const { document, diagnostics } = await new Parser().parse(await response.text());
  assert.deepEqual(diagnostics.filter(({ severity }) => severity === DiagnosticSeverity.Error), []);
  assert.deepEqual(document.channels().all().map((channel) => channel.address()), addresses);
}

import { test } from "node:test";
import { assertAccepted } from "./support/asyncapi.js";

test("AsyncAPI's parser accepts contracts, recursive types and other formats", () =>
  assertAccepted(`http://127.0.0.1:${process.env.PORT}`, ["/ws/feed", "/ws/secret"]));

import { expect, test } from "vitest";
import { readConfig } from "../src/config.js";
import { createLog } from "../src/log.js";

test("no token, key or password reaches the log, and a line stays one line", () => {
  const config = readConfig({
    DISCORD_TOKEN: "hush.1",
    METRICS_TOKEN: "hush2",
    DATABASE_URL: "postgres://bot:hush3@db/bot",
  });
  let output = "";
  const log = createLog(config, { write: (line) => (output += line) });
  const text =
    "hush.1 hush2 postgres://bot:hush3@db v4.local.hush4.hush k4.local.hush5 /webhooks/1/hush6/messages \n\x1b[2J";
  log.error({ err: Object.assign(new Error(text), { requestBody: "hush7" }) }, text);
  expect(output).not.toContain("hush");
  expect(output).toMatch(/^[ -~]+\n$/);
});

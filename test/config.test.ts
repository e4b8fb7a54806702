import { expect, test } from "vitest";
import { readConfig } from "../src/config.js";
import { createLog } from "../src/log.js";

test("empty variables count as not set, and values are tidied", () => {
  const environment = {
    DISCORD_TOKEN: " Bot abc.def ",
    HTTP_PORT: "",
    PUBLIC_URL: "https://a.example/",
    SHARD_COUNT: "4",
    SHARD_IDS: "0, 3",
  };
  expect(readConfig(environment)).toMatchObject({
    DISCORD_TOKEN: "abc.def",
    DATABASE_URL: "data/randevu.db",
    HTTP_PORT: undefined,
    PUBLIC_URL: "https://a.example",
    SHARD_IDS: [0, 3],
  });
});

test.each(
  Object.entries({
    DISCORD_TOKEN: "secret secret",
    DATABASE_URL: "mysql://a:secret@b/c",
    DISCORD_API_URL: "http://127.0.0.1/secret/v10",
    DISCORD_RATE_LIMIT: "0",
    SHARD_IDS: "0",
    HTTP_PORT: "65536",
    PUBLIC_URL: "secret.example",
    FEED_KEYS: "k4.local.secret",
    LOG_LEVEL: "secret",
  }),
)("a wrong %s is named in one line, without its value", (name, value) => {
  expect(() => readConfig({ [name]: value })).toThrow(new RegExp(`^${name} (?!.*secret).*$`));
});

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

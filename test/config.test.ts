import { expect, test } from "vitest";
import { readConfig } from "../src/config.js";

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

import { expect, test } from "vitest";
import { lockSqlite } from "../../src/store/database/sqlite.js";
import { Store } from "../../src/store/store.js";
import { releasedDatabase } from "../support/databases.js";

test("a SQLite file is not migrated under an older bot that is running on it", async () => {
  const url = await releasedDatabase("sqlite", "1.1.0");
  let upgrades = 0;
  const open = async () => (await Store.open(url, "terminal", () => upgrades++)).close();
  const stopOlderBot = lockSqlite(url);
  await expect(open()).rejects.toThrow(/needs an upgrade, but another randevu-bot is using it/);
  stopOlderBot();
  for (const _ of [1, 2]) await open();
  expect(upgrades).toBe(1);
});

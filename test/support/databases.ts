import { randomBytes } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import pg from "pg";
import { describe, onTestFinished } from "vitest";

export const hasPostgres = Boolean(process.env.TEST_DATABASE_URL);

export function tempFolder() {
  const folder = mkdtempSync(join(tmpdir(), "randevu-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The URL of an empty database that lasts for the test. */
export async function emptyDatabase(engine = "sqlite") {
  if (engine === "sqlite") return join(tempFolder(), "randevu.db");
  const name = `randevu_test_${randomBytes(6).toString("hex")}`;
  await administer(`create database ${name}`);
  onTestFinished(() => administer(`drop database ${name} with (force)`));
  return Object.assign(new URL(process.env.TEST_DATABASE_URL), { pathname: `/${name}` }).href;
}

export function onBothDatabases(title, tests) {
  describe(`${title}, on SQLite`, () => tests("sqlite"));
  describe.skipIf(!hasPostgres)(`${title}, on PostgreSQL`, () => tests("postgres"));
}

async function administer(statement) {
  const client = new pg.Client(process.env.TEST_DATABASE_URL);
  await client.connect();
  await client.query(statement).finally(() => client.end());
}

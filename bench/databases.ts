import { randomBytes } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { copyFile, open } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { sql } from "kysely";
import pg from "pg";
import { DAY } from "../dist/src/core/day.js";
import { rdvt } from "../dist/src/index.js";
import { isPostgresUrl } from "../dist/src/store/database/address.js";
import { Database } from "../dist/src/store/database/database.js";
import { openDatabase } from "../dist/src/store/database/open.js";
import { postgresConnector } from "../dist/src/store/database/postgres.js";
import { sqliteConnector } from "../dist/src/store/database/sqlite.js";

export const DAY_START = Date.parse("2030-03-01");
export const mainTime = (object, day = 0) => rdvt(0, object, new Date(DAY_START + day * DAY)).getTime();
export const nextMainTime = (object, from) => mainTime(object, mainTime(object) >= from ? 0 : 1);

const ROWS_PER_INSERT = 2000;

/** An empty database, or a copy of `template`. */
export async function newDatabase(engine, template = undefined) {
  if (engine === "sqlite") {
    const folder = mkdtempSync(join(tmpdir(), "randevu-bench-"));
    const url = join(folder, "bench.db");
    if (template) {
      await copyFile(template.url, url);
      // Otherwise the first checkpoint would wait for the whole copy to reach the disk.
      const file = await open(url);
      await file.sync().finally(() => file.close());
    }
    return { url, drop: async () => rmSync(folder, { recursive: true }) };
  }
  const name = `randevu_bench_${randomBytes(6).toString("hex")}`;
  await administer(`create database ${name} ${template ? `template ${template.name} strategy file_copy` : ""}`);
  const url = Object.assign(new URL(process.env.TEST_DATABASE_URL), { pathname: `/${name}` }).href;
  return { name, url, drop: () => administer(`drop database ${name} with (force)`) };
}

/** Calls `use` with a function that runs SQL and gives the rows. The schema stays as it is. */
export const withQuery = (url, use) =>
  connected(url, (database) => use((text) => database.run((db) => rowsOf(db, text))));

/** As `withQuery`, in one transaction, which writes many rows far sooner. */
export const inTransaction = (url, use) =>
  connected(url, (database) => database.longTransaction((db) => use((text) => rowsOf(db, text), db)));

const rowsOf = async (db, text) => (await sql.raw(text).execute(db)).rows;

function connected(url, use) {
  const database = new Database(isPostgresUrl(url) ? postgresConnector(url) : sqliteConnector(url));
  return use(database).finally(() => database.close());
}

/** Each row is its values, written as SQL. */
export async function insert(query, into, rows) {
  for (let start = 0; start < rows.length; start += ROWS_PER_INSERT) {
    await query(`insert into ${into} values (${rows.slice(start, start + ROWS_PER_INSERT).join("), (")})`);
  }
}

/** Writes level-0 watches of servers that share, each due at its first RDVT0 after `from`, without daily announcements. */
export async function addWatches(query, guilds, objectsOf, from = DAY_START) {
  const times = new Map();
  const dueAt = (object) => times.get(object) ?? times.set(object, nextMainTime(object, from)).get(object);
  const servers = guilds.map(({ id, channel }, index) => ({
    space: `'server:${id}'`,
    channel: `'${channel.id}'`,
    objects: objectsOf(index),
  }));
  await insert(
    query,
    "spaces (id, timezone, daily, daily_time, paused, share)",
    servers.map(({ space }) => `${space}, 'UTC', 0, 0, 0, 1`),
  );
  await insert(
    query,
    "channels (id, space_id, is_private_thread)",
    servers.map(({ space, channel }) => `${channel}, ${space}, 0`),
  );
  for (const { space, channel, objects } of servers) {
    await insert(
      query,
      "watches (space_id, channel_id, object, level, ranks, lead, event, due_at)",
      objects.map((object) => `${space}, ${channel}, '${object}', 0, 1, 0, 0, ${dueAt(object)}`),
    );
  }
  await insert(
    query,
    "timetable (space_id, lane, outlet, due_at)",
    servers.map(({ space, objects }) => `${space}, 'watches', 'discord', ${Math.min(...objects.map(dueAt))}`),
  );
}

/** As `addWatches`, in a database that it first brings up to date. */
export async function seed(url, ...watches) {
  await (await openDatabase(url)).close();
  await inTransaction(url, (query) => addWatches(query, ...watches));
}

/** Outside any transaction. */
export async function administer(statement, url = process.env.TEST_DATABASE_URL) {
  const client = new pg.Client(url);
  await client.connect();
  await client.query(statement).finally(() => client.end());
}

import { DAY, MINUTE } from "../dist/src/core/day.js";
import { ownerTagOf } from "../dist/src/discord/server-changes.js";
import { initial } from "../dist/src/store/database/migrations/0001-initial.js";
import { turnsAndCompany } from "../dist/src/store/database/migrations/0002-turns-and-company.js";
import { openDatabase } from "../dist/src/store/database/open.js";
import { LoopbackDiscord } from "../test/support/discord/server.js";
import { addWatches, administer, DAY_START, inTransaction, newDatabase } from "./databases.js";
import { report } from "./report.js";

export const MIDNIGHT = DAY_START + DAY;
/** None of the million is due before this. */
export const WAKING = MIDNIGHT - 10_000;
/** Just short of the hour after which posts would be summarised instead. */
export const BACKLOG = 55 * MINUTE;
const TITLES = 20_000;
/** With a part's own servers, as many as one shard may have. */
const SERVERS = 2000;

/** Each server watches its own selection of the titles. Shared titles are what RANDEVU is for. */
export const sharedTitles = (count) => (server) =>
  Array.from({ length: count }, (_, index) => `GAME_${(server * 7919 + index * 47) % TITLES}`);

/** Each has five members and an owner of its own, so that what they share is listed. Their IDs are always the same. */
export const addServers = (discord) =>
  Array.from({ length: SERVERS }, () =>
    discord.addGuild(undefined, (guild) => {
      guild.addMember();
      guild.ownerId = guild.addMember();
    }),
  );

const templates = new Map();

/** The million, written once for each engine. */
export async function templateOf(engine) {
  if (!templates.has(engine)) templates.set(engine, await makeTemplate(engine));
  return templates.get(engine);
}

export async function dropTemplates() {
  for (const template of templates.values()) await template.drop();
}

export async function migration({ engine }) {
  report("migrating 1,000,000 watches from 1.1.0", (await templateOf(engine)).migrationMs / 1000, "s");
}

/** It is written in the schema of 1.1.0, so that opening it also times the migration. */
async function makeTemplate(engine) {
  const template = await newDatabase(engine);
  const { url } = template;
  const servers = addServers(Object.assign(new LoopbackDiscord(), { gateway: { dispatch() {} } }));
  await inTransaction(url, async (query, db) => {
    for (const { up } of [initial(engine), turnsAndCompany()]) await up(db.withoutPlugins());
    await query("create table kysely_migration (name varchar(255) primary key, timestamp varchar(255))");
    await query("insert into kysely_migration values ('0001-initial', ''), ('0002-turns-and-company', '')");
    await addWatches(query, servers, sharedTitles(500), WAKING);
  });

  const start = performance.now();
  const database = await openDatabase(url);
  const migrationMs = performance.now() - start;
  await database.close();

  await inTransaction(url, async (query) => {
    for (const { id, ownerId, members } of servers) {
      const tag = ownerTagOf({ ownerId, memberCount: members.size });
      await query(`update spaces set owner_tag = ${tag} where id = 'server:${id}'`);
    }
  });
  // Autovacuum would have done this long before a bot has a million watches.
  if (engine === "postgres") await administer("vacuum analyze", url);
  return { ...template, migrationMs };
}

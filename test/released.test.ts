import { readFileSync } from "node:fs";
import Sqlite from "better-sqlite3";
import { expect, onTestFinished, test } from "vitest";
import { referenceOf } from "../src/schedule/reference.js";
import { Feeds } from "../src/web/feeds.js";
import { onBothDatabases, releasedDatabase } from "./support/databases.js";
import { fixturePath } from "./support/fixtures.js";
import { DAY, expectedMeetups, MINUTE } from "./support/oracle.js";
import { FIRST, upload, World, XONOTIC } from "./support/world.js";

/** Each release saved the same things, and these besides. */
const RELEASES = {
  "1.0.0": { options: { thread: false }, settings: { share: false, language: "en" } },
  "1.1.0": { options: { thread: true }, settings: { share: true, language: "ru" } },
};
const path = (release, name) => fixturePath(`released/${release}/${name}`);
const LEVELS = [
  { object: "007", level: 15 },
  { object: "=SUM(A1)", level: 16 },
  { object: "XONOTIC", level: 0 },
  { object: "lower_Case", level: 14 },
];
const OPTIONS = { ranks: 2, lead: 30, roleId: "777", note: "Port 26000", event: true, channelId: "10" };

const watchesOf = (release) => LEVELS.with(2, { ...LEVELS[2], ...OPTIONS, ...RELEASES[release].options });

const SCHEMA = {
  sqlite: "select sql from sqlite_master where sql is not null and name not like 'kysely%' order by name",
  postgres: `select line from (
    select table_name, concat_ws(' ', table_name, column_name, data_type, is_nullable, column_default, is_identity)
    from information_schema.columns where table_schema = 'public'
    union select tablename, indexdef from pg_indexes where schemaname = 'public'
    union select conname, conname || pg_get_constraintdef(oid) from pg_constraint
  ) as lines (name, line) where name not like 'kysely%' order by line`,
};

/** The database was saved just after an attempt at the first meetup's post had failed. */
async function openRelease(engine, release) {
  return Object.assign(await World.open(engine, await releasedDatabase(engine, release)), { now: FIRST + MINUTE });
}

function testDatabase(engine, release) {
  test("it opens with its watches, settings and long names", async () => {
    const { store } = await openRelease(engine, release);
    expect(await store.watches.inSpace("server:1")).toMatchObject(watchesOf(release));
    expect(await store.watches.inSpace("user:100")).toMatchObject([{ object: "ТЕТРИС", level: 3 }]);
    const settings = {
      timezone: "Europe/Berlin",
      hours: { start: 1320, end: 120 },
      daily: true,
      dailyTime: 540,
      paused: true,
      ...RELEASES[release].settings,
    };
    expect(await store.spaces.settings("user:100")).toEqual(settings);
    expect(await store.longNames.find(referenceOf("X".repeat(200)))).toBe("X".repeat(200));
  });

  test("it sends what was still owed, with its pings, and goes on from there", async () => {
    const world = await openRelease(engine, release);
    const posts = (await world.runUntil(FIRST + 2 * DAY)).filter(({ headline }) => headline.includes("It's time"));
    expect(posts).toHaveLength(expectedMeetups({ ...XONOTIC, ranks: 2 }, FIRST, world.now).length);
    expect(posts[0].pings).toEqual({ roleId: "777", userIds: ["100"] });
  });

  test("migrating it gives the schema of a new database, so no released migration has been edited", async () => {
    const schema = await (await World.open(engine)).query(SCHEMA[engine]);
    expect(schema.length).toBeGreaterThan(20);
    expect(await (await openRelease(engine, release)).query(SCHEMA[engine])).toEqual(schema);
  });

  test("its feed link still opens", async () => {
    const { store, now } = await openRelease(engine, release);
    const token = /\/feeds\/(.+)\.ics/.exec(readFileSync(path(release, "feed-link.txt"), "utf8"))[1];
    expect(await new Feeds({ store, applicationId: () => "42" }).linkFor(token, now)).toMatchObject({
      channelId: "10",
    });
  });
}

for (const release of Object.keys(RELEASES)) {
  onBothDatabases(`a database of ${release}`, (engine) => testDatabase(engine, release));

  test.each(["watches.json", "watches.csv", "watches.rdv"])(`%s of ${release} imports whole`, async (name) => {
    const world = await World.open();
    await world.run("import", { file: upload(name, readFileSync(path(release, name))) });
    const expected = name.endsWith("json") ? watchesOf(release) : LEVELS;
    expect(await world.store.watches.inSpace("server:1")).toMatchObject(expected);
  });
}

onBothDatabases("migrating from 1.0.0", (engine) => {
  test("every row keeps every value, and no watch's ID is used again", async () => {
    const file = new Sqlite(await releasedDatabase("sqlite", "1.0.0"));
    onTestFinished(() => void file.close());
    const world = await openRelease(engine, "1.0.0");
    for (const table of [
      "spaces",
      "channels",
      "watches",
      "posts",
      "attendees",
      "events",
      "long_names",
      "feed_links",
      "secrets",
    ]) {
      // A watch's revision only told which entry in the timetable held its due moment.
      const before = file.prepare(`select * from ${table}`).all();
      if (table === "watches") for (const watch of before) delete watch.revision;
      const after = await world.query(`select ${Object.keys(before[0])} from ${table}`);
      expect(after.map(Object.values).sort()).toEqual(before.map(Object.values).sort());
    }
    expect(await world.query("select id, due_at as due from watches where due_at is not null order by id")).toEqual(
      file.prepare("select watch_id as id, due_at as due from timetable order by 1").all(),
    );
    await world.run("watch", { object: "Doom" });
    expect(await world.query("select id from watches where object = 'DOOM'")).toEqual([{ id: 6 }]);
  });
});

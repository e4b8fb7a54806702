import { sql } from "kysely";
import type { Moment } from "../core/day.js";
import { type Post, planAnnouncement, planWatch } from "../schedule/posts.js";
import { DEFAULT_SETTINGS, type Settings } from "../schedule/settings.js";
import type { SpaceId } from "../schedule/watch.js";
import type { Database, Sql } from "./database.js";
import { ofOutlet, owePosts, oweSummaries } from "./owed.js";
import { toSettings, toWatch } from "./rows.js";
import type { Outlet, TimetableTable } from "./schema.js";

/** Commands wait while a batch runs. So it is small, and stops early when its watches are slow to plan. */
const WATCHES_PER_BATCH = 200;
const CHANNELS_PER_BATCH = 50;
const PLANNING_MS = 8;

/**
 * Turns the watches and daily announcements that have come due into posts. A batch is one transaction:
 * its posts are added and its rows moved on, or neither.
 */
export class Recorder {
  constructor(
    private readonly database: Database,
    private readonly outlet: Outlet,
  ) {}

  /** The earliest moments at which a watch and a daily announcement are due. */
  async earliest(): Promise<{ watch: Moment | null; announcement: Moment | null }> {
    return this.database.read((db) => {
      const watches = db.selectFrom("timetable").where("outlet", "=", this.outlet);
      const channels = db
        .selectFrom("channels")
        .where("dueAt", "is not", null)
        .where(...ofOutlet(this.outlet));
      return db
        .selectNoFrom([
          watches.select("dueAt").orderBy("dueAt").limit(1).as("watch"),
          channels.select("dueAt").orderBy("dueAt").limit(1).as("announcement"),
        ])
        .executeTakeFirstOrThrow();
    });
  }

  /** Records one batch of watches, and returns how many were in it. */
  recordWatches(now: Moment): Promise<number> {
    const { database, outlet } = this;
    return database.write(async (db) => {
      const due = db
        .selectFrom("timetable")
        .select(["dueAt", "watchId", "revision"])
        .where("outlet", "=", outlet)
        .where("dueAt", "<=", now);
      const entries = await database.claim(due.orderBy("dueAt").limit(WATCHES_PER_BATCH)).execute();
      if (entries.length === 0) return 0;
      // Locked, so that a change to a watch either comes first or finds these posts to cancel.
      const named = db
        .selectFrom("watches")
        .selectAll()
        .where(
          "id",
          "in",
          entries.map(({ watchId }) => watchId),
        );
      const rows = await database.lock(named).execute();
      const watches = new Map(rows.map((row) => [row.id, row]));
      const settingsOf = await loadSettings(db, rows);

      const deadline = performance.now() + PLANNING_MS;
      const posts: Post[] = [];
      const movedOn: TimetableTable[] = [];
      let done = 0;
      for (const { dueAt, watchId, revision } of entries) {
        if (done > 0 && performance.now() > deadline) break;
        done++;
        const row = watches.get(watchId);
        if (row?.revision !== revision) continue;
        const plan = planWatch(toWatch(row), settingsOf(row.spaceId), dueAt, now);
        posts.push(...plan.posts);
        movedOn.push({ outlet, dueAt: plan.nextDueAt, watchId, revision });
      }

      await owePosts(db, posts);
      await oweSummaries(
        database,
        db,
        posts.filter(({ kind }) => kind === "gap"),
        now,
      );
      await removeEntries(db, outlet, entries.slice(0, done));
      if (movedOn.length > 0) await db.insertInto("timetable").values(movedOn).execute();
      return done;
    });
  }

  /** Records one batch of channels' announcements, and returns how many were in it. */
  recordAnnouncements(now: Moment): Promise<number> {
    return this.database.write(async (db) => {
      const due = db
        .selectFrom("channels")
        .select(["id", "spaceId", "dueAt"])
        .where("dueAt", "<=", now)
        .where(...ofOutlet(this.outlet));
      const channels = await this.database.claim(due.orderBy("dueAt").limit(CHANNELS_PER_BATCH)).execute();
      const settingsOf = await loadSettings(db, channels);
      for (const { id, spaceId, dueAt } of channels) {
        const { posts, nextDueAt } = planAnnouncement(
          { spaceId, channelId: id },
          settingsOf(spaceId),
          dueAt ?? now,
          now,
        );
        await owePosts(db, posts);
        await db.updateTable("channels").set({ dueAt: nextDueAt }).where("id", "=", id).execute();
      }
      return channels.length;
    });
  }
}

async function loadSettings(db: Sql, rows: { spaceId: SpaceId }[]): Promise<(spaceId: SpaceId) => Settings> {
  const ids = [...new Set(rows.map(({ spaceId }) => spaceId))];
  const spaces = ids.length === 0 ? [] : await db.selectFrom("spaces").selectAll().where("id", "in", ids).execute();
  const settings = new Map(spaces.map((space) => [space.id, toSettings(space)]));
  return (spaceId) => settings.get(spaceId) ?? DEFAULT_SETTINGS;
}

async function removeEntries(db: Sql, outlet: Outlet, entries: Omit<TimetableTable, "outlet">[]): Promise<void> {
  // Whole numbers written out cost a fraction of as many parameters, and tell PostgreSQL their type.
  const keys = entries.map(({ dueAt, watchId, revision }) => `(${[dueAt, watchId, revision].map(BigInt).join()})`);
  const listed = sql<boolean>`(due_at, watch_id, revision) in (select * from (values ${sql.raw(keys.join())}) as done)`;
  await db.deleteFrom("timetable").where("outlet", "=", outlet).where(listed).execute();
}

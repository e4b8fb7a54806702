import { randomInt } from "node:crypto";
import type { Selectable } from "kysely";
import type { Moment } from "../../core/day.js";
import { DEFAULT_SETTINGS, type Settings } from "../../schedule/settings.js";
import type { ServerSpaceId, SpaceId } from "../../schedule/watch.js";
import type { Language } from "../../wording/languages.js";
import type { Database, Sql } from "../database/database.js";
import type { Lane, SpacesTable } from "../database/schema.js";
import { cancelObsolete, cancelPosts } from "../outbox/owed.js";
import { dueBy, enterInTimetable } from "../outbox/timetable.js";
import { touchEvents } from "./events.js";
import { postsTo } from "./people.js";
import { fromSettings, toSettings } from "./rows.js";

export type SpaceRow = Selectable<SpacesTable>;

/** Spaces and their settings. */
export class Spaces {
  constructor(private readonly database: Database) {}

  async settings(id: SpaceId): Promise<Settings> {
    const row = await this.database.run((db) =>
      db.selectFrom("spaces").selectAll().where("id", "=", id).executeTakeFirst(),
    );
    if (!row) return DEFAULT_SETTINGS;
    // A server that has removed the bot is as quiet as a paused one.
    return { ...toSettings(row), paused: !isActive(row, "watches") };
  }

  /** It differs after any change of the space's watches or settings, by any process. */
  async revision(id: SpaceId): Promise<number | undefined> {
    const row = await this.database.run((db) =>
      db.selectFrom("spaces").select("revision").where("id", "=", id).executeTakeFirst(),
    );
    return row?.revision;
  }

  changeSettings(id: SpaceId, change: Partial<Settings>, now: Moment): Promise<Settings> {
    return this.database.transaction(async (db) => {
      const before = await lockSpace(this.database, db, id);
      const settings = { ...toSettings(before), ...change };
      await changeSpace(db, before, { ...before, ...fromSettings(settings) }, now);
      return settings;
    });
  }

  /** Sets the language of a space that has none yet. */
  async adoptLanguage(id: SpaceId, language: Language): Promise<void> {
    await this.database.transaction((db) =>
      db
        .insertInto("spaces")
        .values({ id, ...fromSettings(DEFAULT_SETTINGS), language })
        .onConflict((conflict) => conflict.column("id").doUpdateSet({ language }).where("spaces.language", "is", null))
        .execute(),
    );
  }

  /** Erases a person's own space, and their traces in all others. */
  erase(id: SpaceId, userId: string): Promise<void> {
    return this.database.transaction(async (db) => {
      await lockSpace(this.database, db, id);
      await db.deleteFrom("attendees").where("userId", "=", userId).execute();
      await db.deleteFrom("feedLinks").where("userId", "=", userId).execute();
      await db.deleteFrom("posts").where(postsTo(id)).execute();
      await db.deleteFrom("timetable").where("spaceId", "=", id).execute();
      await db.deleteFrom("spaces").where("id", "=", id).execute();
    });
  }

  /**
   * Posting stops when the bot is removed from a server, and goes on from the moment that it is back. Returns whether
   * that is news about a server that has saved anything.
   */
  setPresent(id: SpaceId, present: boolean, now: Moment): Promise<boolean> {
    return this.database.transaction(async (db) => {
      const before = await lockRows(this.database, db, id);
      if (!before || present === (before.leftAt === null)) return false;
      await changeSpace(db, before, { ...before, leftAt: present ? null : now }, now);
      return true;
    });
  }

  servers(): Promise<{ id: ServerSpaceId; leftAt: Moment | null }[]> {
    return this.database.run((db) =>
      db
        .selectFrom("spaces")
        .select(["id", "leftAt"])
        .where("id", "like", "server:%")
        .$narrowType<{ id: ServerSpaceId }>()
        .execute(),
    );
  }
}

/** Every change within a space starts here, so that changes take turns. Makes the row if there is none. */
export async function lockSpace(database: Database, db: Sql, id: SpaceId): Promise<SpaceRow> {
  await db
    .insertInto("spaces")
    .values({ id, ...fromSettings(DEFAULT_SETTINGS) })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  // Another process may have erased it in between.
  return (await lockRows(database, db, id)) ?? lockSpace(database, db, id);
}

/** Every change ends here. A count would start over when a space is erased, so the revision is drawn by lot. */
export async function endChange(db: Sql, id: SpaceId, now: Moment): Promise<void> {
  await db
    .updateTable("spaces")
    .set({ revision: randomInt(2 ** 31) })
    .where("id", "=", id)
    .execute();
  await enterInTimetable(db, id, now);
}

/** Whether a space's entries in a lane make posts. */
export function isActive({ paused, leftAt, daily }: SpaceRow, lane: Lane): boolean {
  return !paused && leftAt === null && (lane === "watches" || daily === 1);
}

/** The recorder passes over a space whose turns are locked. */
async function lockRows(database: Database, db: Sql, id: SpaceId): Promise<SpaceRow | undefined> {
  const row = await database.lock(db.selectFrom("spaces").selectAll().where("id", "=", id)).executeTakeFirst();
  await database.lock(db.selectFrom("timetable").select("lane").where("spaceId", "=", id)).execute();
  return row;
}

/** What decides when a lane's entries are due. */
const TIMING: Record<Lane, (row: SpaceRow) => unknown[]> = {
  watches: (row) => (row.hoursStart === null ? [] : [row.hoursStart, row.hoursEnd, row.timezone]),
  channels: (row) => [row.dailyTime, row.timezone],
};

/** Starts anew only what the change affects, and cancels only what no longer exists. */
async function changeSpace(db: Sql, before: SpaceRow, after: SpaceRow, now: Moment): Promise<void> {
  const { id } = after;
  await db.updateTable("spaces").set(after).where("id", "=", id).execute();
  const restart = async (lane: Lane): Promise<boolean> => {
    const [was, is] = [before, after].map((row) => isActive(row, lane) && TIMING[lane](row).join());
    if (was === is) return false;
    const due = is === false ? { dueAt: null, owedFrom: null } : { dueAt: dueBy(lane, now) };
    await db.updateTable(lane).set(due).where("spaceId", "=", id).execute();
    return true;
  };

  const meetupsChanged = await restart("watches");
  if (meetupsChanged)
    await (isActive(after, "watches") ? cancelObsolete(db, id, toSettings(after)) : cancelPosts(db, id));
  if ((await restart("channels")) && !after.daily) await cancelPosts(db, id, (post) => post("kind", "=", "daily"));
  if (meetupsChanged || before.language !== after.language) await touchEvents(db, id, now);
  await endChange(db, id, now);
}

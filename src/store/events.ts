import { type Moment, SECOND } from "../core/day.js";
import type { Problem } from "../schedule/problem.js";
import type { SpaceId } from "../schedule/watch.js";
import type { Database, Sql } from "./database.js";

/** Long enough for the two requests that one comparison makes. */
const LEASE = 30 * SECOND;

export interface EventState {
  eventId: string | null;
  meetupAt: Moment | null;
  failures: number;
  problem: Problem | null;
}

export interface LeasedEvent extends EventState {
  watchId: number;
  spaceId: SpaceId;
  revision: number;
}

/** What the bot knows of the scheduled events that it keeps in Discord. */
export class Events {
  constructor(private readonly database: Database) {}

  async lease(now: Moment): Promise<LeasedEvent | undefined> {
    const due = (db: Sql) =>
      db
        .selectFrom("events")
        .select(["watchId", "spaceId", "revision", "eventId", "meetupAt", "failures", "problem"])
        .where("dueAt", "<=", now)
        .where(({ or, eb }) => or([eb("leasedUntil", "is", null), eb("leasedUntil", "<=", now)]))
        .orderBy("dueAt")
        .limit(1);
    // Mostly there is none, and finding that out needs no write lock.
    if (!(await this.database.read((db) => due(db).executeTakeFirst()))) return undefined;
    return this.database.write(async (db) => {
      const event = await this.database.claim(due(db)).executeTakeFirst();
      if (event)
        await db
          .updateTable("events")
          .set({ leasedUntil: now + LEASE })
          .where("watchId", "=", event.watchId)
          .execute();
      return event;
    });
  }

  /** Ends a lease. If the watch has changed meanwhile, the row stays due. */
  release({ watchId, revision }: LeasedEvent, state: Partial<EventState>, dueAt: Moment | null): Promise<void> {
    return this.database.write(async (db) => {
      await db
        .updateTable("events")
        .set({ ...state, leasedUntil: null })
        .where("watchId", "=", watchId)
        .execute();
      await db
        .updateTable("events")
        .set({ dueAt })
        .where("watchId", "=", watchId)
        .where("revision", "=", revision)
        .execute();
    });
  }

  /** Ends a lease on an event that is no longer wanted and has been taken down. */
  async forget(event: LeasedEvent): Promise<void> {
    await this.database.write((db) =>
      db.deleteFrom("events").where("watchId", "=", event.watchId).where("revision", "=", event.revision).execute(),
    );
    await this.release(event, { eventId: null, meetupAt: null }, null);
  }
}

export async function keepEvents(db: Sql, spaceId: SpaceId, watchIds: number[]): Promise<void> {
  if (watchIds.length === 0) return;
  await db
    .insertInto("events")
    .values(watchIds.map((watchId) => ({ watchId, spaceId, revision: 0 })))
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

/** Has a space's events, or those of some of its watches, compared with Discord's at once. */
export async function touchEvents(db: Sql, spaceId: SpaceId, now: Moment, watchIds?: number[]): Promise<void> {
  const touch = db
    .updateTable("events")
    .set((event) => ({ dueAt: now, revision: event("revision", "+", 1) }))
    .where("spaceId", "=", spaceId);
  await (watchIds ? touch.where("watchId", "in", watchIds) : touch).execute();
}

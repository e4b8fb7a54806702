import { sql } from "kysely";
import { DAY, type Moment } from "../../core/day.js";
import type { Database } from "../database/database.js";

const WEEK = 7 * DAY;

/** Rows go by `key`, so many at a time, once their `moment` lies so far back. A server takes all its rows along. */
const EXPIRIES = [
  { table: "posts", key: "id", moment: "settledAt", keptFor: WEEK, rows: 250 },
  { table: "pledges", key: "meetupAt", moment: "meetupAt", keptFor: WEEK, rows: 250 },
  { table: "gatherings", key: "meetupAt", moment: "meetupAt", keptFor: WEEK, rows: 250 },
  { table: "invitations", key: "meetupAt", moment: "meetupAt", keptFor: WEEK, rows: 250 },
  { table: "longNames", key: "reference", moment: "expiresAt", keptFor: 0, rows: 250 },
  { table: "feedLinks", key: "id", moment: "expiresAt", keptFor: 0, rows: 250 },
  { table: "spaces", key: "id", moment: "leftAt", keptFor: 30 * DAY, rows: 1 },
] as const;

/** Deletes a little of what has had its time. Returns whether there may be more. */
export function pruneStep(database: Database, now: Moment): Promise<boolean> {
  return database.transaction(async (db) => {
    for (const { table, key, moment, keptFor, rows } of EXPIRIES) {
      const old = db
        .selectFrom(table)
        .select(key)
        .where(moment, "<", now - keptFor);
      const deletion = db.deleteFrom(table).where(sql.ref(key), "in", old.orderBy(moment).limit(rows));
      if ((await deletion.executeTakeFirstOrThrow()).numDeletedRows > 0) return true;
    }
    return false;
  });
}

import { DAY, type Moment } from "../../core/day.js";
import type { Database } from "../database/database.js";

const POSTS_KEPT_FOR = 7 * DAY;
const SERVERS_KEPT_FOR = 30 * DAY;
const ROWS_PER_STEP = 250;

/** Deletes a little of what has had its time. Returns whether there may be more. */
export function pruneStep(database: Database, now: Moment): Promise<boolean> {
  return database.transaction(async (db) => {
    const weekAgo = now - POSTS_KEPT_FOR;
    const posts = db.selectFrom("posts").select("id").where("settledAt", "<", weekAgo).orderBy("settledAt");
    const ofPastMeetups = (["pledges", "gatherings", "invitations"] as const).map((table) => {
      const meetups = db.selectFrom(table).select("meetupAt").where("meetupAt", "<", weekAgo).orderBy("meetupAt");
      return db.deleteFrom(table).where("meetupAt", "in", meetups.limit(ROWS_PER_STEP));
    });
    const names = db.selectFrom("longNames").select("reference").where("expiresAt", "<", now).orderBy("expiresAt");
    const links = db.selectFrom("feedLinks").select("id").where("expiresAt", "<", now).orderBy("expiresAt");
    for (const deletion of [
      db.deleteFrom("posts").where("id", "in", posts.limit(ROWS_PER_STEP)),
      ...ofPastMeetups,
      db.deleteFrom("longNames").where("reference", "in", names.limit(ROWS_PER_STEP)),
      db.deleteFrom("feedLinks").where("id", "in", links.limit(ROWS_PER_STEP)),
    ]) {
      const { numDeletedRows } = await deletion.executeTakeFirstOrThrow();
      if (numDeletedRows > 0) return true;
    }
    const left = db
      .selectFrom("spaces")
      .select("id")
      .where("leftAt", "<", now - SERVERS_KEPT_FOR)
      .orderBy("leftAt");
    const { numDeletedRows } = await db.deleteFrom("spaces").where("id", "in", left.limit(1)).executeTakeFirstOrThrow();
    return numDeletedRows > 0;
  });
}

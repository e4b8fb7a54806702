import type { Moment } from "../../core/day.js";
import { UserError } from "../../errors/user-error.js";
import { LIMITS } from "../../schedule/limits.js";
import type { Destination } from "../../schedule/posts.js";
import type { Database } from "../database/database.js";
import { lockSpace } from "./spaces.js";

export interface FeedLink extends Destination {
  /** The token's ID. The token itself is never stored. */
  id: string;
  userId: string;
  expiresAt: Moment;
}

export class FeedLinks {
  constructor(private readonly database: Database) {}

  add(link: FeedLink): Promise<void> {
    const { spaceId, channelId, userId } = link;
    return this.database.transaction(async (db) => {
      await lockSpace(this.database, db, spaceId);
      const held = await db
        .selectFrom("feedLinks")
        .select("id")
        .where((row) => row.and({ spaceId, channelId, userId }))
        .execute();
      if (held.length >= LIMITS.feedLinksPerChannelAndUser) {
        throw new UserError("feed.tooMany", { links: held.length });
      }
      await db.insertInto("feedLinks").values(link).execute();
    });
  }

  find(id: string): Promise<FeedLink | undefined> {
    return this.database.run((db) => db.selectFrom("feedLinks").selectAll().where("id", "=", id).executeTakeFirst());
  }

  /** Ends one user's links for a channel, or everybody's. Returns how many. */
  async revoke({ spaceId, channelId }: Destination, userId?: string): Promise<number> {
    const { numDeletedRows } = await this.database.transaction((db) =>
      db
        .deleteFrom("feedLinks")
        .where((row) => row.and({ spaceId, channelId, userId }))
        .executeTakeFirstOrThrow(),
    );
    return Number(numDeletedRows);
  }

  /** The key that this database's links are made with. Of processes that race to make it, the first wins. */
  async key(makeKey: () => string): Promise<string> {
    const name = "feed-key";
    const found = await this.database.run((db) =>
      db.selectFrom("secrets").select("value").where("name", "=", name).executeTakeFirst(),
    );
    if (found) return found.value;
    await this.database.transaction((db) =>
      db
        .insertInto("secrets")
        .values({ name, value: makeKey() })
        .onConflict((conflict) => conflict.doNothing())
        .execute(),
    );
    return this.key(makeKey);
  }
}

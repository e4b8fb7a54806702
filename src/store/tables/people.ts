import { type RawBuilder, sql } from "kysely";
import type { SpaceId } from "../../schedule/watch.js";
import type { Database } from "../database/database.js";

/** What is stored about one person outside their own watches and settings. */
export interface Traces {
  hasSettings: boolean;
  pledges: number;
  feedLinks: number;
  posts: number;
}

/** One person's data, across all tables and servers. */
export class People {
  constructor(private readonly database: Database) {}

  async traces(spaceId: SpaceId, userId: string): Promise<Traces> {
    const counts = await this.database.run((db) => {
      const count = db.fn.countAll<number>().as("count");
      return db
        .selectNoFrom([
          db.selectFrom("spaces").select(count).where("id", "=", spaceId).as("spaces"),
          db
            .selectFrom("pledges")
            .select(db.fn.count<number>("meetupAt").distinct().as("count"))
            .where("userId", "=", userId)
            .as("pledges"),
          db.selectFrom("feedLinks").select(count).where("userId", "=", userId).as("feedLinks"),
          db.selectFrom("posts").select(count).where(postsTo(spaceId)).as("posts"),
        ])
        .$castTo<Omit<Traces, "hasSettings"> & { spaces: number }>()
        .executeTakeFirstOrThrow();
    });
    return { ...counts, hasSettings: counts.spaces > 0 };
  }
}

/** Spells out the condition of the index, which leaves out the servers' many posts. */
export function postsTo(spaceId: SpaceId): RawBuilder<boolean> {
  return sql`space_id = ${spaceId} and space_id not like 'server:%'`;
}

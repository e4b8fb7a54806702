import { type ExpressionBuilder, type ExpressionWrapper, type SqlBool, sql } from "kysely";
import type { Moment } from "../../core/day.js";
import { meetupsIn } from "../../schedule/meetups.js";
import { meetupAtOf, type Post, type PostKind, summaryPost } from "../../schedule/posts.js";
import type { Settings } from "../../schedule/settings.js";
import type { SpaceId } from "../../schedule/watch.js";
import { bulk } from "../database/bulk.js";
import { type Database, inBatches, type Sql } from "../database/database.js";
import { flag, type Outlet, type Schema } from "../database/schema.js";

/** The three parts of a `where` on `spaceId`. */
export function ofOutlet(outlet: Outlet): ["spaceId", "=" | "!=", "local"] {
  return ["spaceId", outlet === "terminal" ? "=" : "!=", "local"];
}

const URGENT: PostKind[] = ["meetup", "pings", "heads-up"];

/** Adds posts to those that are owed. The unique key turns away any that was recorded before. */
export async function owePosts(db: Sql, posts: Post[]): Promise<void> {
  if (posts.length === 0) return;
  const { columns, select } = bulk(
    posts.map((post) => ({
      ...post,
      urgent: flag(URGENT.includes(post.kind)),
      tryAt: post.kind === "gap" ? null : post.dueAt,
    })),
  );
  await sql`insert into posts (${columns}) ${select} on conflict do nothing`.execute(db);
}

/** Sees to it that each of these gaps has a summary coming in its channel, and that no channel has two. */
export async function oweSummaries(database: Database, db: Sql, gaps: Post[], now: Moment): Promise<void> {
  const byChannel = new Map(gaps.map((gap) => [gap.channelId, gap]));
  if (byChannel.size === 0) return;
  const channelIds = [...byChannel.keys()];
  // Another process may be settling the channel's summary, and would not see these gaps yet.
  const channels = await database
    .lock(db.selectFrom("channels").select("id").where("id", "in", channelIds).orderBy("id"))
    .execute();
  const coming = await db
    .selectFrom("posts")
    .select("channelId")
    .where("channelId", "in", channelIds)
    .where("settledAt", "is", null)
    .where("kind", "=", "summary")
    .execute();
  for (const { channelId } of coming) byChannel.delete(channelId);
  // A channel that was removed or erased while its post was in flight gets none.
  const unreported = channels.flatMap(({ id }) => byChannel.get(id) ?? []);
  await owePosts(
    db,
    unreported.map((gap) => summaryPost(gap, gap.key, now)),
  );
}

type Filter = (post: ExpressionBuilder<Schema, "posts">) => ExpressionWrapper<Schema, "posts", SqlBool>;

/** Takes back what a space's watches are still owed, or some of it. */
export async function cancelPosts(db: Sql, spaceId: SpaceId, which: Filter = ({ and }) => and([])): Promise<void> {
  await db
    .deleteFrom("posts")
    .where("channelId", "in", db.selectFrom("channels").select("id").where("spaceId", "=", spaceId))
    .where("settledAt", "is", null)
    .where("kind", "!=", "greeting")
    .where(which)
    .execute();
}

/**
 * After a change, takes back the posts whose meetup no longer exists. All else is worded only when it is sent, and so
 * stays right. A heads-up that has been tried stays even without a lead, since it may have got through.
 */
export async function cancelObsolete(
  db: Sql,
  spaceId: SpaceId,
  settings: Settings,
  watchIds?: number[],
): Promise<void> {
  const all = db
    .selectFrom("posts")
    .innerJoin("watches", "watches.id", "posts.watchId")
    .select(["posts.id", "kind", "posts.dueAt", "until", "rank", "attempts", "object", "level", "ranks", "lead"])
    .where("posts.channelId", "in", db.selectFrom("channels").select("id").where("spaceId", "=", spaceId))
    .where("settledAt", "is", null)
    .where("kind", "!=", "gap");
  const obsolete: number[] = [];
  for (const post of await (watchIds ? all.where("watchId", "in", watchIds) : all).execute()) {
    const at = meetupAtOf(post);
    const exists = [...meetupsIn(post, settings, { from: at, until: at + 1 })].some(({ rank }) => rank === post.rank);
    if (!exists || (post.kind === "heads-up" && post.lead === 0 && post.attempts === 0)) obsolete.push(post.id);
  }
  for (const ids of inBatches(obsolete, 250)) {
    await db.deleteFrom("posts").where("id", "in", ids).where("settledAt", "is", null).execute();
  }
}

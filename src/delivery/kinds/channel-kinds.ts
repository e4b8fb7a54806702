import assert from "node:assert";
import { DAY } from "../../core/day.js";
import { dailyPost, greetingPost, summaryOfMissed } from "../../messages/posts/watch-posts.js";
import type { Kind } from "./kind.js";

/** More than fit into one message. */
const ENTRIES_COUNTED = 100;

export const daily: Kind = {
  isTimed: true,
  async compose({ post: { spaceId, channelId, covers }, settings }, { store, site, clock }) {
    assert(covers, "An announcement covers a period");
    if (!settings.daily) return undefined;
    const watches = await store.watches.inChannel(channelId);
    const entries = await site.workers.run(spaceId, "agenda", watches, settings, covers);
    if (entries.length === 0) return undefined;
    const shown = entries.slice(0, ENTRIES_COUNTED);
    await store.longNames.keepFor(shown, clock());
    return dailyPost(spaceId, entries, covers.until, await site.directory.turnouts(shown, { spaceId }), settings);
  },
};

export const summary: Kind = {
  expiresAt: () => Number.POSITIVE_INFINITY,
  waits: ({ post }, { store, clock }) => store.gaps.areComing(post, clock()),
  async compose({ post, settings }, { store, site }) {
    const [gaps, watches] = [await store.gaps.gather(post), await store.watches.inChannel(post.channelId)];
    const missed = await site.workers.run(post.spaceId, "missedMeetups", gaps, watches, settings);
    return missed.length === 0 ? undefined : summaryOfMissed(post.spaceId, missed);
  },
  sequel: () => ({ closesGaps: true }),
};

export const greeting: Kind = {
  expiresAt: ({ dueAt }) => dueAt + DAY,
  compose: async () => greetingPost(),
  sequel: () => ({ isExtra: true }),
};

import { othersAt } from "../../directory/site.js";
import { headsUpPost, meetupPost } from "../../messages/posts/watch-posts.js";
import type { Result, Sequel } from "../../schedule/attempt.js";
import { callKey, callsOf } from "../../schedule/gathering.js";
import { meetsAt } from "../../schedule/meetups.js";
import { gapOf } from "../../schedule/missed.js";
import { MISSED_AFTER, postKey, watchPost } from "../../schedule/posts.js";
import type { Watch } from "../../schedule/watch.js";
import { type Parcel, titleOf } from "../parcel.js";
import { beforeMeetup, type Kind, type KindParts, meetupOf } from "./kind.js";
export const meetup: Kind = {
  isTimed: true,
  async compose(parcel, { store, site }) {
    const [watch, meetup] = [plannedWatch(parcel), meetupOf(parcel.post)];
    if (!watch) return undefined;
    // It takes the place of the channel's call, so that those who are in get one message and not two.
    const key = callKey(watch.channelId, meetup, 0);
    const [crowd, others] = await Promise.all([store.pledges.to(meetup), othersAt(meetup, watch, site)]);
    const userIds = callsOf(meetup, crowd).find(({ post }) => post.key === key)?.userIds ?? [];
    // Where it comes very late, the call has not waited for it.
    const call = userIds.length > 0 && (await store.queue.stateOf(key));
    return meetupPost(watch, meetup, call === "sent" || call === "refused" ? [] : userIds, others);
  },
  sequel(outcome, parcel, parts) {
    const { at } = meetupOf(parcel.post);
    return outcome === "missed"
      ? { gap: parcel.watch && gapOf(parcel.watch, { from: at, until: at + 1 }) }
      : thenThread(outcome, parcel, parts);
  },
};

export const headsUp: Kind = {
  isTimed: true,
  expiresAt: (post) => Math.min(post.dueAt + MISSED_AFTER, beforeMeetup(post)),
  async compose(parcel, { store, site, clock }) {
    const [watch, meetup] = [plannedWatch(parcel), meetupOf(parcel.post)];
    if (!watch || watch.lead === 0) return undefined;
    await store.longNames.keepFor([meetup], clock());
    return headsUpPost(watch, meetup, await othersAt(meetup, watch, site));
  },
  sequel: thenThread,
};

/** It is a post of its own, so that its failures are not the message's. */
export const thread: Kind = {
  async compose(parcel, { store }) {
    const { post, watch, target } = parcel;
    const keys = (["heads-up", "meetup"] as const).map((kind) => postKey(kind, post.channelId, meetupOf(post)));
    const [first] = watch?.thread ? await store.queue.whereSent(keys) : [];
    return first && ((sender) => sender.startThread?.({ ...target, doubtful: true }, first.messageId, titleOf(parcel)));
  },
  sequel: () => ({ isExtra: true }),
};

/** Its key lets the thread be owed only once. */
function thenThread(outcome: Result["outcome"], { post, watch, takesThreads }: Parcel, { clock }: KindParts): Sequel {
  if ((outcome !== "sent" && outcome !== "found") || !takesThreads || !watch?.thread) return {};
  return { posts: [watchPost("thread", watch, meetupOf(post), clock())] };
}

/** The post's watch, unless an edit has taken the meetup from it. */
function plannedWatch({ post, watch, settings }: Parcel): Watch | undefined {
  return watch && meetsAt(watch, settings, meetupOf(post).at) ? watch : undefined;
}

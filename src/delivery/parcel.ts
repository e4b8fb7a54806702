import { dayOf } from "../core/day.js";
import { levelOn } from "../core/randevu.js";
import { STANDING_POST_TITLE, threadTitle } from "../messages/posts/watch-posts.js";
import type { Meetup } from "../schedule/meetups.js";
import { meetupAtOf, postKey } from "../schedule/posts.js";
import type { Settings } from "../schedule/settings.js";
import { isServer, type Watch } from "../schedule/watch.js";
import type { LeasedPost } from "../store/outbox/queue.js";
import type { Store } from "../store/store.js";
import type { Language } from "../wording/languages.js";
import { word } from "../wording/text.js";
import type { Target } from "./sender.js";

/** A post, with all that it is made from and where it goes. */
export interface Parcel {
  post: LeasedPost;
  settings: Settings;
  language: Language;
  target: Target;
  /** Unless the post speaks for a whole channel. */
  subject: Subject | undefined;
}

export interface Subject {
  watch: Watch;
  meetup: Meetup;
  /** Of the meetup's heads-up and of its own post. */
  keys: string[];
  wantsThread: boolean;
}

/** Reads things as they are now, and not as they were when the post was recorded. Undefined if it is wanted no more. */
export async function load(post: LeasedPost, store: Store): Promise<Parcel | undefined> {
  const settings = await store.spaces.settings(post.spaceId);
  const channel = await store.queue.channelOf(post);
  const watch = post.watchId === null ? undefined : await store.watches.find(post.watchId);
  if (post.kind !== "greeting" && (settings.paused || (post.watchId !== null && !watch))) return undefined;

  const language = settings.language ?? post.language ?? "en";
  const takesThreads = isServer(post.spaceId) && !channel?.isForum && !channel?.parentId;
  const subject = watch && subjectOf(post, watch, takesThreads);
  const doubtful = Boolean(channel?.problem) || post.kind === "thread";
  const address = { id: post.channelId, spaceId: post.spaceId, doubtful };
  const parcel: Parcel = { post, settings, language, subject, target: { ...address, kind: "chat" } };
  if (!channel?.isForum) return parcel;

  const forumPostId = subject
    ? ((await store.queue.whereSent(subject.keys)).at(-1)?.forumPostId ?? null)
    : channel.standingPostId;
  const tagNames = subject
    ? [subject.watch.object]
    : ["RANDEVU", ...(await store.watches.inChannel(channel.id)).map(({ object }) => object)];
  return { ...parcel, target: { ...address, kind: "forum", forumPostId, title: titleOf(parcel), tagNames } };
}

/** Of the thread or the forum post. */
export function titleOf({ subject, settings, language }: Parcel): string {
  return word(subject ? threadTitle(subject.watch, subject.meetup, settings) : STANDING_POST_TITLE, language);
}

function subjectOf(post: LeasedPost, watch: Watch, takesThreads: boolean): Subject {
  const at = meetupAtOf(post);
  const meetup = { at, rank: post.rank, level: levelOn(watch.object, dayOf(at)) };
  const keys = [postKey("heads-up", watch, meetup), postKey("meetup", watch, meetup)];
  return { watch, meetup, keys, wantsThread: watch.thread && takesThreads };
}

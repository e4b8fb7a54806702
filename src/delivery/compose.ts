import { othersAt, type Site } from "../directory/site.js";
import type { Message } from "../messages/message.js";
import {
  dailyPost,
  greetingPost,
  headsUpPost,
  meetupPost,
  morePingsPost,
  PINGS_PER_MESSAGE,
  summaryOfMissed,
} from "../messages/posts/watch-posts.js";
import { nextPingsPost } from "../schedule/posts.js";
import type { Store } from "../store/store.js";
import type { Parcel, Subject } from "./parcel.js";

/** Says what a post has to say. */
export class Composer {
  constructor(
    private readonly store: Store,
    private readonly site: Site,
  ) {}

  /** Undefined for a list that would be empty. */
  async compose(parcel: Parcel): Promise<Message | undefined> {
    const { post, subject } = parcel;
    if (post.kind === "greeting") return greetingPost();
    return subject ? this.aboutMeetup(parcel, subject) : this.list(parcel);
  }

  private async aboutMeetup({ post }: Parcel, { watch, meetup }: Subject): Promise<Message> {
    const attendees = await this.store.attendees.of(watch.id, meetup.at);
    if (post.kind === "heads-up") {
      return headsUpPost(watch, meetup, attendees.length, await othersAt(watch, meetup, this.site));
    }
    const end = (post.part + 1) * PINGS_PER_MESSAGE;
    // Owed before this one is sent, so that a crash in between loses nobody's ping.
    if (attendees.length > end) await this.store.queue.add(nextPingsPost(post));
    const userIds = attendees.slice(end - PINGS_PER_MESSAGE, end);
    if (post.kind === "pings") return morePingsPost(watch, userIds);
    return meetupPost(watch, meetup, userIds, await othersAt(watch, meetup, this.site));
  }

  private async list({ post, settings }: Parcel): Promise<Message | undefined> {
    const watches = await this.store.watches.inChannel(post.channelId);
    if (post.kind === "daily") {
      const entries = await this.site.workers.run(post.spaceId, "agenda", watches, settings, {
        from: post.dueAt,
        until: post.until,
      });
      return entries.length === 0 ? undefined : dailyPost(post.spaceId, entries, post.until);
    }
    const missed = await this.site.workers.run(
      post.spaceId,
      "missedMeetups",
      await this.store.queue.gatherGaps(post),
      watches,
      settings,
    );
    return missed.length === 0 ? undefined : summaryOfMissed(post.spaceId, missed);
  }
}

import assert from "node:assert";
import { dayOf, type Moment } from "../../core/day.js";
import { levelOn } from "../../core/randevu.js";
import type { Site } from "../../directory/site.js";
import type { Message } from "../../messages/message.js";
import type { Result, Sequel } from "../../schedule/attempt.js";
import type { Meetup } from "../../schedule/meetups.js";
import type { Post } from "../../schedule/posts.js";
import type { Store } from "../../store/store.js";
import type { Parcel } from "../parcel.js";
import type { Sender } from "../sender.js";
/** All that sets one kind of post apart, once it has been recorded. */
export interface Kind {
  /** After this it is dropped. By default that is an hour after it was due. */
  expiresAt?(post: Post): Moment;
  /** Whether its reader should know when it is late. */
  isTimed?: boolean;
  /** Whether it has another way to go, and so does not wait for a refusal to pass. */
  fallsBack?: boolean;
  /** Whether something else has to happen first. */
  waits?(parcel: Parcel, parts: KindParts): Promise<boolean>;
  /** What it says, or what it does in place of a message. Undefined if there is nothing to say any more. */
  compose(parcel: Parcel, parts: KindParts): Promise<Message | Deed | undefined>;
  /** What follows from a try that ended so. One that found it expired has `missed` it. */
  sequel?(outcome: Result["outcome"], parcel: Parcel, parts: KindParts): Sequel | Promise<Sequel>;
}

type Deed = (sender: Sender) => Promise<void> | undefined;

export interface KindParts {
  store: Store;
  site: Site;
  clock: () => Moment;
}

export function meetupOf({ meetup }: Post): Meetup {
  assert(meetup, "This kind of post is about a meetup");
  return { ...meetup, level: levelOn(meetup.object, dayOf(meetup.at)) };
}

/** For a post that is pointless once its meetup has begun. */
export function beforeMeetup(post: Post): Moment {
  return meetupOf(post).at - 1;
}

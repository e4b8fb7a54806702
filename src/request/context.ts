import type { Moment } from "../core/day.js";
import type { Site } from "../directory/site.js";
import type { Worded } from "../messages/message.js";
import type { Viewer } from "../schedule/crowd.js";
import type { Destination } from "../schedule/posts.js";
import { DEFAULT_SETTINGS, type Settings } from "../schedule/settings.js";
import type { Channel } from "../schedule/watch.js";
import { OutageError } from "../store/database/database.js";
import type { LongNames } from "../store/tables/long-names.js";
import type { Text } from "../wording/text.js";
import type { Access } from "./access.js";
import type { Caller, OwnSpace, Space } from "./space.js";

/** All that a handler knows of the request, and all that it can reach. */
export interface Context extends Caller, Site {
  space: Space;
  own: OwnSpace;
  /** What "here" means. Nothing can be typed in a forum itself, so there it is the forum, and not one of its posts. */
  channelId: string;
  /** In a forum, the post that the request comes from. */
  forumPostId: string | null;
  access: Access;
  longNames: LongNames;
  /** For `/help`. */
  commands: readonly { name: string; description: Text }[];
  /** Sends the person a DM and returns its channel. Throws a `UserError` if their DMs are closed. Missing without DMs. */
  messageUser: ((message: Worded) => Promise<Channel>) | undefined;
  /** Missing where feeds can't be reached from outside. */
  issueFeedLink: IssueFeedLink | undefined;
}

export type IssueFeedLink = (
  to: Destination,
  userId: string,
  now: Moment,
) => Promise<{ url: string; expiresAt: Moment }>;

/** For what a look-up can do without, so that it is answered while the database is away. */
export function unlessAway<T>(reading: Promise<T>, fallback: T): Promise<T> {
  return reading.catch((error: unknown) => (error instanceof OutageError ? fallback : Promise.reject(error)));
}

export function settingsUnlessAway(space: Space): Promise<Settings> {
  return unlessAway(space.settings(), DEFAULT_SETTINGS);
}

/** For the numbers in a reply that only the person sees. */
export function privately({ space, userId }: Context): Required<Viewer> {
  return { spaceId: space.id, userId };
}

/** For those in a reply that others may see. */
export function publicly({ space }: Context): Viewer {
  return { spaceId: space.id, userId: space.id === "local" ? "local" : undefined };
}

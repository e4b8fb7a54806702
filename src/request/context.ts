import type { Moment } from "../core/day.js";
import type { Message } from "../messages/message.js";
import type { Destination } from "../schedule/posts.js";
import type { Channel, SpaceId } from "../schedule/watch.js";
import type { Store } from "../store/store.js";
import type { Access } from "./access.js";

/** All that a handler knows of the request, and all that it can reach. */
export interface Context {
  now: Moment;
  spaceId: SpaceId;
  channelId: string;
  userId: string;
  access: Access;
  store: Store;
  /** For `/help`. */
  commands: readonly { name: string; description: string }[];
  /** Sends the person a DM and returns its channel. Throws a `UserError` if their DMs are closed. */
  messageUser(message: Message): Promise<Channel>;
  /** Missing where feeds can't be reached from outside. */
  issueFeedLink: IssueFeedLink | undefined;
}

export type IssueFeedLink = (
  destination: Destination,
  userId: string,
  now: Moment,
) => Promise<{ url: string; expiresAt: Moment }>;

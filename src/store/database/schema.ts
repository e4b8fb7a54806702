import type { Generated } from "kysely";
import type { Moment } from "../../core/day.js";
import type { PostKind } from "../../schedule/posts.js";
import type { Problem } from "../../schedule/problem.js";
import type { SpaceId } from "../../schedule/watch.js";
import type { Language } from "../../wording/languages.js";

/** Discord's posts and the terminal's can share a database, and neither ever sends the other's. */
export type Outlet = "discord" | "terminal";

/** SQLite has no booleans, and both databases run the same queries. */
export type Flag = 0 | 1;

export function flag(value: boolean): Flag {
  return value ? 1 : 0;
}

/** `summarised` is a gap's end. A post is `dropped` when it has expired or has nothing to say. */
export type Outcome = "sent" | "refused" | "dropped" | "summarised";

export interface SpacesTable {
  id: SpaceId;
  timezone: string;
  hoursStart: number | null;
  hoursEnd: number | null;
  daily: Flag;
  dailyTime: number;
  paused: Flag;
  share: Flag;
  language: Language | null;
  /** When the bot was removed from the server. */
  leftAt: Moment | null;
  /** Another number after each change of its watches or settings. */
  revision: Generated<number>;
}

/** What makes a row an entry for the recorder. */
export interface Due {
  /** When to plan it next. Null while it makes no posts. */
  dueAt: Moment | null;
  /** Its posts before `dueAt` have been recorded, unless planning has failed: they are then still owed from here on. */
  owedFrom: Moment | null;
}

/** A channel has a row as long as it has watches. It is due for its daily announcements. */
export interface ChannelsTable extends Due {
  id: string;
  spaceId: SpaceId;
  parentId: string | null;
  isPrivateThread: Flag;
  isForum: Flag;
  /** In a forum, the one post that takes its daily announcements and summaries. */
  standingPostId: string | null;
  problem: Problem | null;
}

export interface WatchesTable extends Due {
  /** Never used twice, since buttons on old posts carry it. */
  id: Generated<number>;
  spaceId: SpaceId;
  channelId: string;
  object: string;
  level: number;
  ranks: number;
  lead: number;
  roleId: string | null;
  note: string | null;
  event: Flag;
  thread: Flag;
  crowd: number;
  /** Why this watch's last post was refused, where the channel takes others. */
  problem: Problem | null;
}

/** The tables with entries. Each has its own line, so that no meetup waits for midnight's announcements. */
export type Lane = "watches" | "channels";

/** When a space has its next turn with the recorder. It has a row as long as any of its entries will be due. */
interface TimetableTable {
  spaceId: SpaceId;
  lane: Lane;
  outlet: Outlet;
  dueAt: Moment | null;
}

interface PostsTable {
  id: Generated<number>;
  key: string;
  kind: PostKind;
  spaceId: SpaceId;
  channelId: string;
  watchId: number | null;
  dueAt: Moment;
  until: Moment;
  rank: number;
  part: number;
  urgent: Flag;
  /** When a sender may take it next; during a lease, the lease's end. Null for a gap and once settled. */
  tryAt: Moment | null;
  leasedBy: string | null;
  /** Leases so far that may have reached Discord. */
  attempts: Generated<number>;
  /** For a gap, the summary that reports it. */
  summaryId: number | null;
  outcome: Outcome | null;
  settledAt: Moment | null;
  /** A greeting's, for a space that has none yet. */
  language: Language | null;
  /** Once sent: the message, and in a forum the post that it lies in. */
  messageId: string | null;
  forumPostId: string | null;
}

interface AttendeesTable {
  watchId: number;
  meetupAt: Moment;
  userId: string;
}

/** A row outlives its watch until the event has been taken down. */
interface EventsTable {
  watchId: number;
  spaceId: SpaceId;
  /** When to compare Discord's event with the watch again. */
  dueAt: Moment | null;
  leasedUntil: Moment | null;
  /** Counts changes of the watch, so that one during a lease is not lost. */
  revision: number;
  /** The last event that was made, and its meetup. If Discord no longer has it, a moderator deleted it. */
  eventId: string | null;
  meetupAt: Moment | null;
  /** The last meetup whose event a moderator deleted. It gets no other. */
  vetoedAt: Moment | null;
  failures: Generated<number>;
  problem: Problem | null;
}

/** Objects that are too long for a button's ID. */
interface LongNamesTable {
  reference: string;
  object: string;
  expiresAt: Moment;
}

/** A link works only while its token's ID is here. */
interface FeedLinksTable {
  id: string;
  spaceId: SpaceId;
  channelId: string;
  userId: string;
  expiresAt: Moment;
}

interface SecretsTable {
  name: string;
  value: string;
}

export interface Schema {
  spaces: SpacesTable;
  channels: ChannelsTable;
  watches: WatchesTable;
  timetable: TimetableTable;
  posts: PostsTable;
  attendees: AttendeesTable;
  events: EventsTable;
  longNames: LongNamesTable;
  feedLinks: FeedLinksTable;
  secrets: SecretsTable;
}

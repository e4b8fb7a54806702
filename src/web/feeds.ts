import assert from "node:assert";
import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { LRUCache } from "lru-cache";
import { generateKeys } from "paseto-ts/v4";
import { calendarFeed } from "../calendars/calendar-file.js";
import { DAY, HOUR, MINUTE, type Moment, SECOND } from "../core/day.js";
import { pacer } from "../pacing.js";
import { FairQueue } from "../runtime/fair-queue.js";
import type { Destination } from "../schedule/posts.js";
import type { Viewing } from "../schedule/watch.js";
import type { Store } from "../store/store.js";
import type { FeedLink } from "../store/tables/feed-links.js";
import type { Workers } from "../workers/workers.js";
import { CALENDAR, Download } from "./download.js";
import { openToken, sealToken } from "./feed-token.js";
import { SharedWork } from "./shared-work.js";
import { TooManyRequests } from "./visitor.js";

const LINK_LIFETIME = 365 * DAY;
/** Spaces whose calendars are built side by side, so that a quick one need not wait for a slow one's end. */
const BUILDING_SLOTS = 32;
const DISCORD_PATIENCE = 3 * SECOND;
/** Asking whether an owner may still read a channel takes several requests. */
const ANSWER_HOLDS = 12 * HOUR;
const SILENCE_HOLDS = 10 * MINUTE;

export interface FeedParts {
  store: Store;
  workers: Workers;
  publicUrl: string;
  /** Newest first. Without any, the database's own key is used. */
  keys: string[] | undefined;
  /** Undefined until Discord has told it. */
  applicationId(): string | undefined;
  /** Undefined while Discord can't say. */
  mayRead(userId: string, destination: Destination): Promise<Viewing | undefined>;
}

/** What Discord has said, or will say, of a link's owner, and for how long that holds. */
interface Check {
  askedAt: Moment;
  holdsFor: number;
  answer: Promise<Viewing | undefined>;
}

/** Makes feed links, checks them, and writes their calendars. */
export class Feeds {
  private keys: string[] | undefined;
  private readonly opening = new FairQueue(1);
  private readonly pause: () => Promise<void> = pacer();
  private readonly checks = new LRUCache<string, Check>({ max: 10_000 });
  private readonly building = new SharedWork<Download>(BUILDING_SLOTS);

  constructor(private readonly parts: FeedParts) {
    this.keys = parts.keys;
  }

  get isAvailable(): boolean {
    return this.parts.applicationId() !== undefined;
  }

  async issue(destination: Destination, userId: string, now: Moment): Promise<{ url: string; expiresAt: Moment }> {
    const { store, publicUrl } = this.parts;
    const [newestKey] = await this.loadKeys();
    assert(newestKey);
    const link = { ...destination, userId, id: randomBytes(12).toString("base64url"), expiresAt: now + LINK_LIFETIME };
    await store.feedLinks.add(link);
    const token = sealToken(link.id, link.expiresAt, newestKey, this.applicationId());
    return { url: `${publicUrl}/feeds/${token}.ics`, expiresAt: link.expiresAt };
  }

  /**
   * Only opening a token tells it from junk, so all are opened, by turns among the addresses that send them.
   * `admits` comes before the database, whose connections a flood of one valid link would take from the posts.
   */
  async linkFor(
    token: string,
    now: Moment,
    address: string = "",
    admits?: (id: string) => boolean,
  ): Promise<FeedLink | undefined> {
    const keys = await this.loadKeys();
    const id = await this.opening.run(address, async () => {
      await this.pause();
      return openToken(token, keys, this.applicationId(), now);
    });
    if (id === undefined) return undefined;
    if (admits?.(id) === false) throw new TooManyRequests();
    return this.parts.store.feedLinks.find(id);
  }

  /** Undefined once the link's owner has lost the channel. */
  async calendar(link: FeedLink, now: Moment, hungUp: AbortSignal): Promise<Download | undefined> {
    const mayRead = Promise.race([this.check(link, now), sleep(DISCORD_PATIENCE, undefined, { ref: false })]);
    const { watches, spaces } = this.parts.store;
    const built = this.building.ask(link.spaceId, link.channelId, hungUp, async () => {
      const [watched, settings] = [await watches.inChannel(link.channelId), await spaces.settings(link.spaceId)];
      return new Download(calendarFeed(watched, settings, now), CALENDAR);
    });
    const [answer, calendar] = await Promise.all([mayRead, built]);
    return answer === "denied" || answer === "hidden" ? undefined : calendar;
  }

  private check({ spaceId, channelId, userId }: FeedLink, now: Moment): Check["answer"] {
    const key = `${channelId} ${userId}`;
    const known = this.checks.get(key);
    if (known && Math.abs(now - known.askedAt) < known.holdsFor) return known.answer;

    const answer = this.parts.mayRead(userId, { spaceId, channelId }).then(async (mayRead) => {
      if (mayRead === "allowed") check.holdsFor = ANSWER_HOLDS;
      if (mayRead !== "denied") return mayRead;
      await this.parts.store.feedLinks.revoke({ spaceId, channelId }, userId);
      // They may come back, and make a new link.
      this.checks.delete(key);
      return mayRead;
    });
    const check: Check = { askedAt: now, holdsFor: SILENCE_HOLDS, answer };
    this.checks.set(key, check);
    return answer;
  }

  private applicationId(): string {
    return this.parts.applicationId() ?? assert.fail("Feeds are not available yet");
  }

  private async loadKeys(): Promise<string[]> {
    this.keys ??= [await this.parts.store.feedLinks.key(() => generateKeys("local"))];
    return this.keys;
  }
}

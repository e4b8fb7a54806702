import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { DAY, MINUTE, type Moment, SECOND } from "../core/day.js";
import { worded } from "../messages/message.js";
import { markedLate } from "../messages/posts/watch-posts.js";
import { FairQueue } from "../runtime/fair-queue.js";
import type { Attempt, Result, Sent, Sequel } from "../schedule/attempt.js";
import { LATE_AFTER, MISSED_AFTER, type Post } from "../schedule/posts.js";
import { passesByItself } from "../schedule/problem.js";
import { referenceOf } from "../schedule/reference.js";
import { OutageError } from "../store/database/database.js";
import type { LeasedPost } from "../store/outbox/queue.js";
import { backoff } from "./backoff.js";
import { KINDS } from "./kinds/index.js";
import type { Kind, KindParts } from "./kinds/kind.js";
import { NonceWindow } from "./nonce-window.js";
import { keysAbout, load, type Parcel } from "./parcel.js";
import { RateLimitedError, Refusal, type Sender } from "./sender.js";

const LAST_CHANCE = { window: 5 * MINUTE, attempts: 5 };
const WAIT_FOR_TURN = 2 * SECOND;
const WAIT_FOR_PROBLEM = 20 * SECOND;
const GIVE_UP_AFTER = 7 * DAY;
const RECORD_RETRY_MS = 250;

export interface CourierParts extends KindParts {
  sender: Sender;
  /** Milliseconds by a clock that is never set. */
  uptime?: () => number;
  random: () => number;
  log: Logger;
  observe?: (attempt: Attempt) => void;
}

/** Makes one attempt at a leased post: load, compose, send, record the outcome. */
export class Courier {
  private readonly nonces: NonceWindow;
  /** Many long announcements at once would fill the event loop, and make meetups late. One space takes one slot. */
  private readonly unhurried = new FairQueue(2);

  constructor(
    private readonly parts: CourierParts,
    private readonly stopping: AbortSignal,
  ) {
    this.nonces = new NonceWindow(parts.clock, parts.uptime);
  }

  async attempt(post: LeasedPost): Promise<void> {
    const { store, clock, observe } = this.parts;
    this.nonces.watchClock();
    let result: Result;
    let sequel: Sequel | undefined;
    try {
      const parcel = await load(post, store);
      result = await this.deliver(parcel).catch((error: unknown) => this.afterError(post, error));
      sequel = await KINDS[post.kind].sequel?.(result.outcome, parcel, this.parts);
    } catch (error) {
      result = this.afterError(post, error);
    }
    observe?.({ kind: post.kind, outcome: result.outcome, latenessMs: clock() - post.dueAt });
    await this.record(post, result, sequel ?? {});
  }

  private async deliver(parcel: Parcel): Promise<Result> {
    const { store, sender, clock } = this.parts;
    const { post, target } = parcel;
    const kind = KINDS[post.kind];
    const earlier = post.attempts > 1 ? await this.findEarlierAttempt(parcel) : undefined;
    if (earlier?.found) return { outcome: "found", sent: earlier.found };
    if (clock() > expiryOf(post)) return { outcome: "missed" };
    if (await this.isOutOfTurn(parcel)) return { outcome: "waiting", tryAt: clock() + WAIT_FOR_TURN };

    const compose = (): ReturnType<Kind["compose"]> => kind.compose(parcel, this.parts);
    const message = await (post.isUrgent ? compose() : this.unhurried.run(post.spaceId, compose));
    // Only the history can tell whether a post that has become needless got through.
    if (!message && earlier) throw earlier.error;
    if (!message) return { outcome: "dropped" };
    if (target.kind === "forum" && !post.title) await store.queue.keepTitle(post, target.title);
    // Meanwhile the post may have been cancelled or taken over, or the clock set back.
    if (!(await store.queue.holds(post)) || clock() < post.dueAt) return { outcome: "waiting", tryAt: post.dueAt };
    if (typeof message === "function") {
      await message(sender);
      return { outcome: "sent" };
    }

    const isLate = kind.isTimed && clock() - post.dueAt >= LATE_AFTER;
    const words = worded(isLate ? markedLate(message, post.dueAt) : message, parcel.language);
    return { outcome: "sent", sent: await sender.send(target, { ...words, reference: referenceOf(post.key) }) };
  }

  /** Holds on to the result through an outage of the database. Were it lost, only the history could tell it. */
  private async record(post: LeasedPost, result: Result, sequel: Sequel): Promise<void> {
    const { store, clock, log } = this.parts;
    for (;;) {
      try {
        return await store.outcomes.record(post, result, sequel, clock());
      } catch (error) {
        if (!(error instanceof OutageError) || this.stopping.aborted) {
          return log.error({ err: error }, "A post's outcome was not saved; it will be looked up when its lease ends");
        }
        await sleep(RECORD_RETRY_MS);
      }
    }
  }

  /** Undefined if it is not there. A search that fails is thrown, unless the post may be sent again regardless. */
  private async findEarlierAttempt({ post, target }: Parcel): Promise<{ found?: Sent; error?: unknown } | undefined> {
    const { sender, clock } = this.parts;
    try {
      const found = await sender.find?.(target, referenceOf(post.key), post.dueAt);
      return found ? { found } : undefined;
    } catch (error) {
      const isSafe = target.kind === "chat" && this.nonces.holdsSince(post.triedAt);
      if (isSafe || (post.attempts > LAST_CHANCE.attempts && isAboutToExpire(post, clock()))) return { error };
      throw error;
    }
  }

  /** A message for a forum post also waits to learn whether that has been opened. */
  private async isOutOfTurn(parcel: Parcel): Promise<boolean> {
    const { post, target } = parcel;
    const canWait = target.kind === "forum" && !isAboutToExpire(post, this.parts.clock());
    if (canWait && (await this.parts.store.queue.awaitsOpener(post, keysAbout(post)))) return true;
    return (await KINDS[post.kind].waits?.(parcel, this.parts)) ?? false;
  }

  private afterError(post: LeasedPost, error: unknown): Result {
    const { clock, random, log } = this.parts;
    if (error instanceof RateLimitedError) return { outcome: "rate-limited", tryAt: clock() + Math.ceil(error.waitMs) };
    const about = { channel: post.channelId, kind: post.kind, reference: referenceOf(post.key) };
    if (error instanceof Refusal) {
      const { problem } = error;
      log.warn({ ...about, problem, detail: error.message }, "A post was refused");
      return passesByItself(problem) && !KINDS[post.kind].fallsBack
        ? { outcome: "postponed", problem, tryAt: clock() + WAIT_FOR_PROBLEM }
        : { outcome: "refused", problem };
    }
    // Even the search for it has kept failing.
    if (clock() > expiryOf(post) + GIVE_UP_AFTER) return { outcome: "missed" };
    log.warn({ ...about, attempts: post.attempts, err: error }, "A post failed, and will be tried again");
    return { outcome: "failed", tryAt: clock() + backoff(post.attempts, random) };
  }
}

function expiryOf(post: Post): Moment {
  return KINDS[post.kind].expiresAt?.(post) ?? post.dueAt + MISSED_AFTER;
}

/** Such a post waits no longer for a history that keeps failing: a repeat is better than a loss. */
function isAboutToExpire(post: Post, now: Moment): boolean {
  return now <= expiryOf(post) && now + LAST_CHANCE.window > expiryOf(post);
}

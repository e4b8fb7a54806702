import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { MINUTE, type Moment, SECOND } from "../core/day.js";
import type { Site } from "../directory/site.js";
import { worded } from "../messages/message.js";
import { markedLate } from "../messages/posts/watch-posts.js";
import type { Attempt, Result, Sent } from "../schedule/attempt.js";
import { hasExpired, isLate, MISSED_AFTER, threadPost } from "../schedule/posts.js";
import { referenceOf } from "../schedule/reference.js";
import { OutageError } from "../store/database/database.js";
import type { LeasedPost } from "../store/outbox/queue.js";
import type { Store } from "../store/store.js";
import { backoff } from "./backoff.js";
import { Composer } from "./compose.js";
import { load, type Parcel, titleOf } from "./parcel.js";
import { RateLimitedError, Refusal, type Sender } from "./sender.js";

const LAST_CHANCE = { window: 5 * MINUTE, attempts: 5 };
const WAIT_FOR_TURN = 2 * SECOND;
const RECORD_RETRY_MS = 250;

export interface CourierParts {
  store: Store;
  site: Site;
  sender: Sender;
  clock: () => Moment;
  random: () => number;
  log: Logger;
  observe?: (attempt: Attempt) => void;
}

/** Makes one attempt at a leased post: load, compose, send, record the outcome. */
export class Courier {
  private readonly composer: Composer;

  constructor(
    private readonly parts: CourierParts,
    private readonly stopping: AbortSignal,
  ) {
    this.composer = new Composer(parts.store, parts.site);
  }

  async attempt(post: LeasedPost): Promise<void> {
    const { clock, observe } = this.parts;
    const result = await this.deliver(post).catch((error: unknown) => this.afterError(post, error));
    observe?.({ kind: post.kind, outcome: result.outcome, latenessMs: clock() - post.dueAt });
    await this.record(post, result);
  }

  private async deliver(post: LeasedPost): Promise<Result> {
    const { store, sender, clock } = this.parts;
    const parcel = await load(post, store);
    if (!parcel) return { outcome: "dropped" };
    if (post.kind === "thread") return this.startThread(parcel);

    const found = post.attempts > 1 && (await this.findEarlierAttempt(parcel));
    if (found) return this.arrived("found", parcel, found);
    if (hasExpired(post, clock())) return { outcome: post.kind === "meetup" ? "missed" : "dropped" };
    if (await this.isOutOfTurn(parcel)) return { outcome: "waiting", tryAt: clock() + WAIT_FOR_TURN };

    const message = await this.composer.compose(parcel);
    if (!message) return { outcome: "dropped" };
    // Meanwhile the post may have been cancelled or taken over, or the clock set back.
    if (!(await store.queue.holds(post)) || clock() < post.dueAt) return { outcome: "waiting", tryAt: post.dueAt };

    const words = worded(isLate(post, clock()) ? markedLate(message, post.dueAt) : message, parcel.language);
    const sent = await sender.send(parcel.target, { ...words, reference: referenceOf(post.key) });
    return this.arrived("sent", parcel, sent);
  }

  /** Holds on to the result through an outage of the database. Were it lost, only the history could tell it. */
  private async record(post: LeasedPost, result: Result): Promise<void> {
    const { store, clock, log } = this.parts;
    for (;;) {
      try {
        return await store.outcomes.record(post, result, clock());
      } catch (error) {
        if (!(error instanceof OutageError) || this.stopping.aborted) {
          return log.error({ err: error }, "A post's outcome was not saved; it will be looked up when its lease ends");
        }
        await sleep(RECORD_RETRY_MS);
      }
    }
  }

  /** Looks even while the nonce should hold: after a jump of the clock, nobody knows how much time has passed. */
  private async findEarlierAttempt({ post, target }: Parcel): Promise<Sent | undefined> {
    const { sender, clock } = this.parts;
    try {
      return await sender.find?.(target, referenceOf(post.key), post.dueAt);
    } catch (error) {
      if (post.attempts > LAST_CHANCE.attempts && isAboutToExpire(post, clock())) return undefined;
      throw error;
    }
  }

  /**
   * Further pings follow the post that they continue. A message for a forum post waits to learn whether that has been
   * opened. A summary waits until no more gaps are on their way.
   */
  private async isOutOfTurn({ post, target, subject }: Parcel): Promise<boolean> {
    const { queue, recorder } = this.parts.store;
    const now = this.parts.clock();
    if (post.kind === "pings") return queue.awaitsEarlierPart(post);
    const canWait = target.kind === "forum" && !isAboutToExpire(post, now);
    if (canWait && (await queue.awaitsOpener(post, subject?.keys))) return true;
    if (post.kind !== "summary") return false;
    return (await recorder.isBehind(post.spaceId, now - MISSED_AFTER)) || queue.awaitsLateMeetups(post, now);
  }

  /** The thread is a post of its own, so that its failures are not the message's. Its key lets it be owed only once. */
  private arrived(outcome: "sent" | "found", { subject }: Parcel, sent: Sent | undefined): Result {
    const next = subject?.wantsThread ? threadPost(subject.watch, subject.meetup, this.parts.clock()) : undefined;
    return { outcome, sent, next };
  }

  private async startThread(parcel: Parcel): Promise<Result> {
    const { post, target, subject } = parcel;
    const [first] = subject?.wantsThread ? await this.parts.store.queue.whereSent(subject.keys) : [];
    if (!first || hasExpired(post, this.parts.clock())) return { outcome: "dropped" };
    await this.parts.sender.startThread?.(target, first.messageId, titleOf(parcel));
    return { outcome: "sent" };
  }

  private afterError(post: LeasedPost, error: unknown): Result {
    const { clock, random, log } = this.parts;
    if (error instanceof RateLimitedError) return { outcome: "rate-limited", tryAt: clock() + Math.ceil(error.waitMs) };
    const about = { channel: post.channelId, kind: post.kind, reference: referenceOf(post.key) };
    if (error instanceof Refusal) {
      log.warn({ ...about, problem: error.problem, detail: error.message }, "A post was refused");
      return { outcome: "refused", problem: error.problem };
    }
    log.warn({ ...about, attempts: post.attempts, err: error }, "A post failed, and will be tried again");
    return { outcome: "failed", tryAt: clock() + backoff(post.attempts, random) };
  }
}

/** Such a post waits no longer for a history that keeps failing: a repeat is better than a loss. */
function isAboutToExpire(post: LeasedPost, now: Moment): boolean {
  return !hasExpired(post, now) && hasExpired(post, now + LAST_CHANCE.window);
}

import { LRUCache } from "lru-cache";
import { MINUTE, type Moment, SECOND } from "../core/day.js";
import { RateLimiter } from "../runtime/rate-limiter.js";
import { SharedWork } from "./shared-work.js";
import { TooManyRequests, type Visit } from "./visitor.js";

const MAX_KEPT = 64;

/**
 * How much of one kind of work is done for strangers: for each address, and for all together. What is well known has a
 * total of its own, which a flood of ever new names leaves untouched.
 */
export class Ration {
  private readonly each: RateLimiter;
  private readonly all: RateLimiter;

  constructor(
    private readonly limits: { perAddressAMinute: number; perSecond: number; waiting: number },
    clock: () => Moment,
  ) {
    this.each = new RateLimiter(limits.perAddressAMinute, MINUTE, clock);
    this.all = new RateLimiter(10 * limits.perSecond, 10 * SECOND, clock);
  }

  /** A refusal is better than a long wait. What is well known still finds room behind a flood. */
  spend(address: string, isWellKnown: boolean, waiting: number): boolean {
    const hasRoom = waiting < this.limits.waiting * (isWellKnown ? 2 : 1);
    return hasRoom && this.each.spend(address) && this.all.spend(String(isWellKnown));
  }
}

/** Things that take real work, such as pictures: rationed, made one at a time, and kept for the next who asks. */
export class Costly<T extends NonNullable<unknown>> {
  private readonly kept = new LRUCache<string, T>({ max: MAX_KEPT });
  private readonly work = new SharedWork<T>(1);
  private readonly ration: Ration;

  constructor(clock: () => Moment) {
    this.ration = new Ration({ perAddressAMinute: 20, perSecond: 3, waiting: 8 }, clock);
  }

  async get(c: Visit, id: string, isWellKnown: boolean, make: (stop: AbortSignal) => Promise<T>): Promise<T> {
    const address = c.get("address");
    const kept = this.kept.get(id);
    if (kept) return kept;
    if (!this.work.isUnderWay(id) && !this.ration.spend(address, isWellKnown, this.work.size))
      throw new TooManyRequests();
    const made = await this.work.ask(address, id, c.req.raw.signal, make);
    this.kept.set(id, made);
    return made;
  }
}

import { MINUTE, type Moment, SECOND } from "../core/day.js";

/** Discord says "a few minutes". The rest is left for the wait until a request is sent. */
const NONCE_HOLDS = MINUTE;
/** Time servers nudge a clock by less. */
const JUMP = SECOND;

/** Tells whether Discord still knows a post's nonce, so that sending it again can't repeat it. */
export class NonceWindow {
  /** The clock may have been set back before this, and then more time has passed than it shows. */
  private steadySince: Moment;
  private offset: number;

  constructor(
    private readonly clock: () => Moment,
    private readonly uptime: () => number = () => performance.now(),
  ) {
    this.steadySince = clock();
    this.offset = clock() - uptime();
  }

  holdsSince(triedAt: Moment | null): boolean {
    this.watchClock();
    return triedAt !== null && triedAt >= this.steadySince && this.clock() - triedAt < NONCE_HOLDS;
  }

  watchClock(): void {
    const [now, uptime] = [this.clock(), this.uptime()];
    if (now - uptime < this.offset - JUMP) this.steadySince = Math.max(this.steadySince, uptime + this.offset);
    this.offset = now - uptime;
  }
}

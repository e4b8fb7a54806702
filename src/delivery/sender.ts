import type { Moment } from "../core/day.js";
import type { Message } from "../messages/message.js";
import type { Problem } from "../schedule/problem.js";

/**
 * Where posts go. It tries each call once, and throws a `Refusal`, a `RateLimit`, or anything else to say
 * that the outcome is unknown.
 */
export interface Sender {
  send(target: Target, message: Message): Promise<void>;
  /** Whether the channel's history shows the post. False too where the bot may not read it. */
  wasSent(target: Target, reference: string, since: Moment): Promise<boolean>;
}

export interface Target {
  id: string;
  /** It refused the last time. */
  doubtful: boolean;
}

/** Not done, and asking again would not help. */
export class Refusal extends Error {
  override readonly name = "Refusal";

  constructor(
    readonly problem: Problem,
    detail: string,
  ) {
    super(detail);
  }
}

/** Not done, but it can be after a wait. */
export class RateLimit extends Error {
  override readonly name = "RateLimit";

  constructor(readonly waitMs: number) {
    super(`Rate limited for ${waitMs} ms`);
  }
}

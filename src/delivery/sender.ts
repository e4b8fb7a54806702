import type { Moment } from "../core/day.js";
import type { EventDetails } from "../messages/event.js";
import type { Message } from "../messages/message.js";
import type { Problem } from "../schedule/problem.js";

/**
 * Where posts go. It tries each call once, and throws a `Refusal`, a `RateLimit`, or anything else to say
 * that the outcome is unknown. `doubtful` marks a target that refused the last time.
 */
export interface Sender {
  send(target: Target, message: Message): Promise<void>;
  /** Whether the channel's history shows the post. False too where the bot may not read it. */
  wasSent(target: Target, reference: string, since: Moment): Promise<boolean>;
}

/** A server's scheduled events. It fails in the same ways as a `Sender`. */
export interface EventBoard {
  /** Those that the bot has made and that have not ended. */
  list(server: Target): Promise<PlacedEvent[]>;
  create(server: Target, details: EventDetails): Promise<string>;
  update(server: Target, id: string, details: EventDetails): Promise<void>;
  remove(server: Target, id: string): Promise<void>;
}

export interface Target {
  id: string;
  doubtful: boolean;
}

export interface PlacedEvent extends Omit<EventDetails, "endsAt"> {
  id: string;
  hasStarted: boolean;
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

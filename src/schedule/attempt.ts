import type { PostKind } from "./posts.js";

/** `found` was in the history already. `waiting`, `rate-limited` and `failed` will be tried again. */
export type AttemptOutcome =
  "sent" | "found" | "dropped" | "missed" | "waiting" | "rate-limited" | "refused" | "failed";

/** One try at a post, as the metrics count it. */
export interface Attempt {
  kind: PostKind;
  outcome: AttemptOutcome;
  latenessMs: number;
}

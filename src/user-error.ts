/**
 * Something that the person can put right. Its message is shown to them, so it says what happened and
 * what to do. It is markup: whatever they typed goes through `literal` or `excerpt`.
 */
export class UserError extends Error {
  override readonly name = "UserError";
}

/** What an error from outside says of itself, to be quoted in a `UserError`. */
export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message || error.name : String(error);
}

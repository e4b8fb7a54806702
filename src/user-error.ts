/**
 * Something that the person can put right. Its message is shown to them, so it says what happened and
 * what to do. It is markup: whatever they typed goes through `literal` or `excerpt`.
 */
export class UserError extends Error {
  override readonly name = "UserError";
}

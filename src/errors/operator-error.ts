import { UserError } from "./user-error.js";

/** Something that whoever runs the bot can put right. Like the log and the manual, it is in English. */
export class OperatorError extends UserError {
  constructor(text: string) {
    super("verbatim", { text });
  }
}

import { type Day, dayOf } from "../core/day.js";
import { readDate } from "../formats/typed-date.js";
import type { Context } from "./context.js";
import { type Option, text } from "./options.js";

export function dateOption(subject: string): Option<string | undefined> {
  return text(`${subject}, such as 2024-05-10, 10 May 2024, tomorrow or friday (default: today)`);
}

export function resolveDate(typed: string | undefined, { now }: Context): Day {
  return readDate(typed ?? "today", dayOf(now));
}

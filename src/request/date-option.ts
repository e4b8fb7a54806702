import { type Day, dayOf } from "../core/day.js";
import { readDate } from "../input/typed-date.js";
import type { Context } from "./context.js";

export async function resolveDate(typed: string | undefined, { now, language }: Context): Promise<Day> {
  return typed === undefined ? dayOf(now) : readDate(typed, dayOf(now), language);
}

import { type Day, MAX_DAY } from "../core/day.js";
import { timeOn } from "../core/randevu.js";
import { daysAtLevel } from "../core/scan.js";
import type { Meetup } from "./meetups.js";

/** An object's next days at or above a level, each with its main time, however far off they are. */
export function nextDays(object: string, minLevel: number, first: Day, count: number): Meetup[] {
  const found: Meetup[] = [];
  for (const { day, level } of daysAtLevel(object, minLevel, first, MAX_DAY)) {
    if (found.push({ at: timeOn(0, object, day), rank: 0, level }) === count) break;
  }
  return found;
}

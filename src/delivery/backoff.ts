import { SECOND } from "../core/day.js";

const LONGEST = 30 * SECOND;

/** About 1, 2, 4 … 30 seconds, give or take a quarter, so that posts that failed together do not return together. */
export function backoff(failures: number, random: () => number): number {
  return Math.round(Math.min(SECOND * 2 ** (failures - 1), LONGEST) * (0.75 + random() / 2));
}

import { DAY, dayOf } from "../core/day.js";
import { pacer } from "../pacing.js";
import { type Meetup, meetupsIn, meetupsPerDay, type Period } from "./meetups.js";
import type { Settings } from "./settings.js";
import type { Watch } from "./watch.js";

/** Days in one turn of a watch. With hours a day can take 64 hashes. */
const MAX_STRIDE = { plain: 16, withHours: 3 };

export interface Entry extends Meetup {
  watch: Watch;
}

/**
 * The meetups of several watches in clock order, or the nearest `limit` of them. It is behind the daily
 * announcement, `/upcoming` and the feeds. A paused space has none.
 */
export async function agenda(
  watches: Watch[],
  settings: Settings,
  period: Period,
  limit: number = Number.POSITIVE_INFINITY,
): Promise<Entry[]> {
  if (settings.paused) return [];
  // Whole days at a time, about as many as the limit needs, and few enough for one watch's turn to be brief.
  const perDay = watches.reduce((sum, watch) => sum + meetupsPerDay(watch, settings), 0);
  const stride = Math.max(
    1,
    Math.min(Math.ceil(limit / perDay), settings.hours ? MAX_STRIDE.withHours : MAX_STRIDE.plain),
  );

  const pause = pacer();
  const entries: Entry[] = [];
  for (let from = period.from; from < period.until && entries.length < limit; ) {
    const until = Math.min(period.until, (dayOf(from) + stride) * DAY);
    for (const watch of watches) {
      await pause();
      for (const meetup of meetupsIn(watch, settings, { from, until })) entries.push({ watch, ...meetup });
    }
    from = until;
  }
  return entries.sort((a, b) => a.at - b.at || a.watch.id - b.watch.id).slice(0, limit);
}

import type { Moment } from "../core/day.js";
import { counted, literal, timestamp } from "../formats/markup.js";
import { LATE_AFTER } from "../schedule/posts.js";
import type { Settings } from "../schedule/settings.js";
import { fittingOrCounted, type Message } from "./message.js";
import { inChannel, NO_WATCHES, narrowHoursWarning, PAUSED_NOTICE } from "./watches.js";
import type { ListedWatch } from "./watchlist.js";

const GREEN = 0x3ba55d;
const AMBER = 0xffb000;

export interface Status {
  watches: ListedWatch[];
  settings: Settings;
  backlog: { count: number; oldest: Moment | null };
  now: Moment;
}

export function statusReport({ watches, settings, backlog: { count, oldest }, now }: Status): Message {
  const lines = [
    settings.paused && PAUSED_NOTICE,
    oldest !== null &&
      now - oldest > LATE_AFTER &&
      `⏰ ${counted(count, "post is", "posts are")} waiting; the oldest was due ${timestamp(oldest, "R")}. I keep trying.`,
    narrowHoursWarning(settings),
    ...problemLines(watches),
  ].filter((line) => typeof line === "string");

  const summary = counted(watches.length, "watch", "watches");
  if (lines.length === 0) {
    return {
      headline: "All is well.",
      body: watches.length === 0 ? NO_WATCHES : `${summary}, and no post is overdue.`,
      color: GREEN,
    };
  }
  const closing =
    "Nothing has been removed. Once the cause is mended, the next post comes by itself and the warning goes.";
  return {
    headline: `${summary}, and ${counted(lines.length, "thing")} to look at.`,
    body: `${fittingOrCounted(lines, (more) => `…and ${more} more. \`/watchlist\` shows them all.`)}\n\n${closing}`,
    color: AMBER,
  };
}

/** One line for each problem of each channel, however many watches share it. */
function problemLines(watches: ListedWatch[]): string[] {
  const groups = new Map<string, { first: ListedWatch; problem: string; count: number }>();
  for (const watch of watches) {
    for (const problem of watch.problems) {
      const key = `${watch.channelId} ${problem}`;
      const { first = watch, count = 0 } = groups.get(key) ?? {};
      groups.set(key, { first, problem, count: count + 1 });
    }
  }
  return [...groups.values()].map(
    ({ first, problem, count }) =>
      `⚠️ ${literal(first.object)}${count > 1 ? ` and ${count - 1} more` : ""}${inChannel(first)}: ${problem}`,
  );
}

import { counted, literal } from "../formats/markup.js";
import type { Meetup } from "../schedule/meetups.js";
import type { Watch } from "../schedule/watch.js";
import { watchlistButton } from "./buttons.js";
import { frequencyOf } from "./levels.js";
import { fitting, joined, type Message, paragraphs } from "./message.js";
import { extrasOf, inChannel, nextLine, PAUSED_NOTICE } from "./watches.js";

export interface ListedWatch extends Watch {
  /** What is wrong with it, each with its cure. */
  problems: string[];
}

export interface WatchlistPage {
  entries: { watch: ListedWatch; next: Meetup | undefined }[];
  /** Counts from 0. */
  index: number;
  pages: number;
  total: number;
  paused: boolean;
}

const WATCHES_PER_PAGE = 10;
const ROOM_FOR_NEXT_LINE = "-".repeat(100);

/** Pages hold fewer watches where names and notes are long. */
export function intoPages(watches: ListedWatch[]): ListedWatch[][] {
  const pages: ListedWatch[][] = [];
  for (let start = 0; start < watches.length; ) {
    const candidates = watches.slice(start, start + WATCHES_PER_PAGE);
    const count = fitting(candidates.map((watch) => entry(watch, ROOM_FOR_NEXT_LINE))).length;
    pages.push(candidates.slice(0, count));
    start += count;
  }
  return pages;
}

export function watchlistPage({ entries, index, pages, total, paused }: WatchlistPage): Message {
  const previous = index > 0 ? [watchlistButton("Previous", index - 1)] : [];
  const following = index + 1 < pages ? [watchlistButton("Next", index + 1)] : [];
  return {
    headline: joined(
      `${counted(total, "watch", "watches")}${pages > 1 ? `, page ${index + 1} of ${pages}` : ""}.`,
      paused && PAUSED_NOTICE,
    ),
    body: paragraphs(...entries.map(({ watch, next }) => entry(watch, nextLine(next)))),
    buttons: [...previous, ...following],
  };
}

function entry(watch: ListedWatch, next: string): string {
  return joined(
    `${literal(watch.object)}${inChannel(watch)} · level ${watch.level} (${frequencyOf(watch.level)}) · ${counted(watch.ranks, "rank")}`,
    next,
    extrasOf(watch),
    ...watch.problems.map((problem) => `⚠️ ${problem}`),
  );
}

import { numberReader } from "../src/messages/buttons.js";
import type { Message } from "../src/messages/message.js";
import { NO_WATCHES } from "../src/messages/watches.js";
import { intoPages, type WatchlistPage, watchlistPage } from "../src/messages/watchlist.js";
import { pacer } from "../src/pacing.js";
import { type Action, type Command, defineCommand, type PressResult } from "../src/request/command.js";
import type { Context } from "../src/request/context.js";
import { diagnosedWatches } from "../src/request/visible-watches.js";
import { nextMeetup } from "../src/schedule/meetups.js";

export const watchlist: Command = defineCommand({
  name: "watchlist",
  description: "List the watches here, each with its next meetup",
  audience: "members",
  options: {},
  run: (_, context) => showPage(0, context),
});

export const turnWatchlistPage: Action = {
  name: "watchlist",
  async run(argument, context): Promise<PressResult> {
    const page = await showPage(numberReader(argument)(), context);
    return { update: async () => page };
  },
};

async function showPage(wanted: number, context: Context): Promise<Message> {
  const watches = await diagnosedWatches(context);
  if (watches.length === 0) return { headline: NO_WATCHES };
  const settings = await context.store.spaces.settings(context.spaceId);
  const pause = pacer();
  await pause();
  const pages = intoPages(watches);
  // The list may have shrunk since the button was made.
  const index = Math.min(wanted, pages.length - 1);

  const entries: WatchlistPage["entries"] = [];
  for (const watch of pages[index] ?? []) {
    await pause();
    entries.push({ watch, next: nextMeetup(watch, settings, context.now) });
  }
  return watchlistPage({ entries, index, pages: pages.length, total: watches.length, paused: settings.paused });
}

import { ID } from "../src/messages/ids.js";
import type { Message } from "../src/messages/message.js";
import { NO_WATCHES } from "../src/messages/replies/watches.js";
import { intoPages, watchlistPage } from "../src/messages/replies/watchlist.js";
import { type Action, type Command, defineAction, defineCommand } from "../src/request/command.js";
import type { Context } from "../src/request/context.js";
import { diagnosedWatches, withNext } from "../src/request/visible-watches.js";
import { say } from "../src/wording/text.js";

export const watchlist: Command = defineCommand({
  name: "watchlist",
  description: say("command.watchlist"),
  audience: "members",
  options: {},
  run: (_, context) => showPage(0, context),
});

export const turnWatchlistPage: Action = defineAction(ID.watchlist, "members", async ({ page }, context) => {
  const message = await showPage(page, context);
  return { update: async () => message };
});

async function showPage(wanted: number, context: Context): Promise<Message> {
  const watches = await diagnosedWatches(context);
  if (watches.length === 0) return { headline: NO_WATCHES };
  const settings = await context.space.settings();
  const pages = intoPages(watches);
  // The list may have shrunk since the button was made.
  const index = Math.min(wanted, pages.length - 1);

  const entries = await withNext(pages[index] ?? [], settings, context);
  const { isManager } = context.access;
  const { paused } = settings;
  return watchlistPage({ entries, index, pages: pages.length, total: watches.length, paused, isManager });
}

import { DAY } from "../src/core/day.js";
import { ID } from "../src/messages/ids.js";
import type { Message } from "../src/messages/message.js";
import { UPCOMING_PER_PAGE, upcomingPage } from "../src/messages/replies/upcoming.js";
import { NO_WATCHES, PAUSED_NOTICE } from "../src/messages/replies/watches.js";
import { type Action, type Command, defineAction, defineCommand } from "../src/request/command.js";
import { type Context, privately } from "../src/request/context.js";
import { integer, withDefault } from "../src/request/options.js";
import { visibleWatches } from "../src/request/visible-watches.js";
import { LIMITS } from "../src/schedule/limits.js";
import type { Period } from "../src/schedule/meetups.js";
import { say } from "../src/wording/text.js";

export const upcoming: Command = defineCommand({
  name: "upcoming",
  description: say("command.upcoming"),
  audience: "members",
  isCostly: ({ days }) => Number(days) > LIMITS.cheap.days,
  options: {
    days: withDefault(7, integer(say("option.days"), LIMITS.upcomingDays)),
  },
  run: ({ days }, context) => showPage({ from: context.now, until: context.now + days * DAY }, 0, context),
});

export const turnUpcomingPage: Action = defineAction(ID.upcoming, "members", async ({ skip, ...period }, context) => {
  const page = await showPage(period, skip, context);
  return { update: async () => page };
});

async function showPage(period: Period, skip: number, context: Context): Promise<Message> {
  const watches = await visibleWatches(context);
  if (watches.length === 0) return { headline: NO_WATCHES };
  const settings = await context.space.settings();
  if (settings.paused) return { headline: PAUSED_NOTICE };
  const limit = skip + UPCOMING_PER_PAGE + 1;
  const entries = await context.workers.run(context.space.id, "agenda", watches, settings, period, limit);
  return upcomingPage(entries, period, skip, await context.directory.turnouts(entries.slice(skip), privately(context)));
}

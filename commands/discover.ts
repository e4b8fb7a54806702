import { ID } from "../src/messages/ids.js";
import type { Message } from "../src/messages/message.js";
import { discoverReport } from "../src/messages/replies/discover.js";
import { bothTimes, dayTimes } from "../src/messages/replies/objects.js";
import { askerOf } from "../src/request/about.js";
import { type Action, type Command, defineAction, defineCommand, runCommand } from "../src/request/command.js";
import { publicly } from "../src/request/context.js";
import { boolean, discordOnly, integer, withDefault } from "../src/request/options.js";
import { LIMITS } from "../src/schedule/limits.js";
import { say } from "../src/wording/text.js";

export const discover: Command = defineCommand({
  name: "discover",
  description: say("command.discover"),
  audience: "anyone",
  isPublic: (raw) => raw.private !== "true",
  isCostly: ({ days }) => Number(days) > LIMITS.cheap.days,
  options: {
    days: withDefault(7, integer(say("option.days"), LIMITS.upcomingDays)),
    private: discordOnly(boolean(say("option.private"))),
  },
  async run({ days }, context): Promise<Message> {
    const { directory } = context;
    const [found, gatherings, asker] = await Promise.all([
      directory.discover(days),
      directory.leadingGatherings(publicly(context)),
      askerOf(context),
    ]);
    const times = [...found.rare, ...found.shared].flatMap((day) => bothTimes(dayTimes({ ...day, rank: 0 }, asker)));
    await context.longNames.keepFor([...gatherings, ...times], context.now);
    return discoverReport(found, gatherings, days, await directory.turnouts(times, publicly(context)), asker);
  },
});

export const openDiscover: Action = defineAction(ID.discover, "anyone", async (_, context) => ({
  reply: await runCommand(discover, {}, context),
}));

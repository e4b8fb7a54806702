import { ID } from "../src/messages/ids.js";
import type { Message } from "../src/messages/message.js";
import { discoverReport } from "../src/messages/replies/discover.js";
import { keepLongNames, offersIn } from "../src/request/about.js";
import { type Action, type Command, defineAction, defineCommand, runCommand } from "../src/request/command.js";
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
    const found = await context.directory.discover(days);
    await keepLongNames([...found.rare, ...found.shared], context);
    return discoverReport(found, days, offersIn(context));
  },
});

export const openDiscover: Action = defineAction(ID.discover, "anyone", async (_, context) => ({
  reply: await runCommand(discover, {}, context),
}));

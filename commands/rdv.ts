import { type Day, isInRange } from "../src/core/day.js";
import { ID, readToken, staleButton } from "../src/messages/ids.js";
import type { Message } from "../src/messages/message.js";
import { dayReport } from "../src/messages/replies/objects.js";
import { aboutObject, askerOf } from "../src/request/about.js";
import { type Action, type Command, defineAction, defineCommand } from "../src/request/command.js";
import { type Context, publicly } from "../src/request/context.js";
import { resolveDate } from "../src/request/date-option.js";
import { exactOption, objectOption, resolveObject } from "../src/request/object-option.js";
import { boolean, discordOnly, integer, text, withDefault } from "../src/request/options.js";
import { LIMITS } from "../src/schedule/limits.js";
import { periodOf } from "../src/schedule/meetups.js";
import { say } from "../src/wording/text.js";

export const rdv: Command = defineCommand({
  name: "rdv",
  description: say("command.rdv"),
  audience: "anyone",
  isPublic: (raw) => raw.private !== "true",
  options: {
    object: objectOption,
    date: text(say("option.rdv.date")),
    ranks: withDefault(3, integer(say("option.rdv.ranks"), LIMITS.ranks)),
    exact: exactOption,
    private: discordOnly(boolean(say("option.private"))),
  },
  async run({ object, date, ranks, exact }, context): Promise<Message> {
    return showDay(await resolveObject(object, context, exact), await resolveDate(date, context), ranks, context);
  },
});

/** The same day of a likelier spelling. */
export const respell: Action = defineAction(ID.rdv, "anyone", async ({ day, ranks, token }, context) => {
  if (!isInRange(day) || ranks > LIMITS.ranks.max) throw staleButton();
  return { reply: await showDay(await readToken(token, context.longNames), day, ranks, context) };
});

async function showDay(object: string, day: Day, ranks: number, context: Context): Promise<Message> {
  const [about, gatherings, asker] = await Promise.all([
    aboutObject(object, context),
    context.directory.gatheringsOf(object, periodOf(day), publicly(context)),
    askerOf(context),
  ]);
  return dayReport(about, day, ranks, gatherings, asker);
}

import { DAY, type Day, isInRange } from "../src/core/day.js";
import { ID, readToken, staleButton } from "../src/messages/ids.js";
import type { Message } from "../src/messages/message.js";
import { bothTimes, dayTimes, nextDaysReport } from "../src/messages/replies/objects.js";
import { aboutObject, askerOf } from "../src/request/about.js";
import { type Action, type Command, defineAction, defineCommand } from "../src/request/command.js";
import { type Context, publicly } from "../src/request/context.js";
import { resolveDate } from "../src/request/date-option.js";
import { levelOption } from "../src/request/level-option.js";
import { exactOption, objectOption, resolveObject } from "../src/request/object-option.js";
import { text, withDefault } from "../src/request/options.js";
import { LIMITS } from "../src/schedule/limits.js";
import { nextMeetups } from "../src/schedule/next-meetups.js";
import { DEFAULT_SETTINGS } from "../src/schedule/settings.js";
import { say } from "../src/wording/text.js";

const DAYS_SHOWN = 5;

export const next: Command = defineCommand({
  name: "next",
  description: say("command.next"),
  audience: "anyone",
  isPublic: () => true,
  isCostly: ({ level }) => Number.parseInt(String(level), 10) > LIMITS.cheap.level,
  options: {
    object: objectOption,
    level: withDefault(5, levelOption(say("option.next.level"))),
    date: text(say("option.next.date")),
    exact: exactOption,
  },
  async run({ object: typed, level, date, exact }, context): Promise<Message> {
    return showDays(await resolveObject(typed, context, exact), level, await resolveDate(date, context), context);
  },
});

/** The same for a likelier spelling. */
export const respellNext: Action = defineAction(ID.next, "anyone", async ({ level, day, token }, context) => {
  if (!isInRange(day)) throw staleButton();
  return { reply: await showDays(await readToken(token, context.longNames), level, day, context) };
});

async function showDays(object: string, level: number, first: Day, context: Context): Promise<Message> {
  const { workers, directory, space } = context;
  const call = [{ object, level, ranks: 1 }, DEFAULT_SETTINGS, first * DAY, DAYS_SHOWN] as const;
  const found = level > LIMITS.cheap.level ? await workers.run(space.id, "nextMeetups", ...call) : nextMeetups(...call);
  const asker = await askerOf(context);
  const days = found.map((main) => dayTimes(main, asker));
  const turnoutOf = await directory.turnouts(days.flatMap(bothTimes), publicly(context));
  return nextDaysReport(await aboutObject(object, context), level, first, days, turnoutOf, asker);
}

import type { Message } from "../src/messages/message.js";
import { nextDaysReport } from "../src/messages/replies/objects.js";
import { aboutObject, offersIn } from "../src/request/about.js";
import { type Command, defineCommand } from "../src/request/command.js";
import { resolveDate } from "../src/request/date-option.js";
import { levelOption } from "../src/request/level-option.js";
import { exactOption, objectOption, resolveObject } from "../src/request/object-option.js";
import { text, withDefault } from "../src/request/options.js";
import { LIMITS } from "../src/schedule/limits.js";
import { nextDays } from "../src/schedule/next-days.js";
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
    const object = await resolveObject(typed, context, exact);
    const first = await resolveDate(date, context);
    const days =
      level > LIMITS.cheap.level
        ? await context.workers.run(context.space.id, "nextDays", object, level, first, DAYS_SHOWN)
        : nextDays(object, level, first, DAYS_SHOWN);
    return nextDaysReport(await aboutObject(object, context), level, first, days, offersIn(context));
  },
});
